//! Room for shaded vertices.

use crate::abi::MAX_LANES;
use crate::pipeline::kernel::params::row;
use crate::pipeline::kernel::record::Layout;

/// Four words of a vertex record.
pub type Row = [u32; 4];

/// The records of many stages or draws, one after another.
#[derive(Default)]
pub struct Store {
    /// Never shrinks, so it need not be cleared: rows from `used_rows` on are leftovers.
    pub rows: Vec<Row>,
    pub used_rows: usize,
}

/// Consecutive records of one size in a [`Store`].
#[derive(Clone, Copy)]
pub struct Records {
    first_row: u32,
    /// In each record.
    pub rows: u32,
    pub count: u32,
}

impl Records {
    pub fn first_row(&self, index: u32) -> u32 {
        self.first_row + index * self.rows
    }

    pub fn bytes_of_each(&self) -> u32 {
        self.rows * row::BYTES as u32
    }
}

impl Store {
    /// Returns the first of `count` new rows.
    pub fn add_rows(&mut self, count: usize) -> usize {
        // Kernels that read distances which were never written may look this far past a record.
        const SLACK: usize = 4;
        self.used_rows += count;
        if self.rows.len() < self.used_rows + SLACK {
            self.rows.resize(self.used_rows + SLACK, Row::default());
        }
        self.used_rows - count
    }

    /// Records for a kernel to fill, which may write up to a vector more. What the next stage reads of
    /// `read_locations` and the kernel does not write is zero.
    pub fn allocate(&mut self, layout: &Layout, read_locations: u32, count: usize) -> Records {
        let rows = layout.rows_for(read_locations);
        let first_row = self.add_rows((count + MAX_LANES - 1) * rows as usize);
        self.used_rows = first_row + count * rows as usize;
        if read_locations & !layout.locations != 0 {
            self.rows[first_row..self.used_rows].fill(Row::default());
        }
        Records { first_row: first_row as u32, rows, count: count as u32 }
    }

    pub fn get(&self, records: Records) -> &[Row] {
        &self.rows[records.first_row as usize..records.first_row(records.count) as usize]
    }

    pub fn get_mut(&mut self, records: Records) -> &mut [Row] {
        &mut self.rows[records.first_row as usize..records.first_row(records.count) as usize]
    }

    /// For a kernel that writes them, and the padding after them.
    pub fn address(&mut self, records: Records) -> usize {
        self.rows[records.first_row as usize..].as_mut_ptr() as usize
    }
}
