//! Cooperative matrices: loading, storing and multiplying them, on behalf of a whole subgroup.
//!
//! A kernel hands matrices over in scratch memory, as rows of words. One row is one vector, so a product keeps four rows of
//! the result in registers while each row of the right factor passes by once.
#![allow(unsafe_code)]

use crate::abi::{Rows, lanes_of};
use crate::simd::{Float, Int, Row, Simd, outlined};

/// Of rows and of columns, in every matrix.
pub const MATRIX_SIDE: u32 = 16;
const SIDE: usize = MATRIX_SIDE as usize;
const ROWS_AT_ONCE: usize = 4;

type Matrix = [Row; SIDE];
/// Of one subgroup: the two factors, and the sum. Loads and stores use the first.
type Scratch = [Matrix; 3];
pub const MATRIX_SCRATCH_BYTES: u32 = size_of::<Scratch>() as u32;

/// The inputs. Only the first lane of each subgroup takes part.
pub mod matrix_row {
    /// Of the subgroup's scratch memory, from the first pointer.
    pub const SCRATCH: usize = 0;
    /// In bytes from the second pointer: the first element, the step to the next row or column, and the end.
    pub const OFFSET: usize = 1;
    pub const STRIDE: usize = 2;
    pub const SIZE: usize = 3;
}

super::immediate_enum! {
    MatrixOperation {
        Load,
        Store,
        MultiplyFloats,
        MultiplyIntegers,
    }
}

/// How the elements lie in memory.
#[derive(Clone, Copy, Default)]
pub struct MatrixMemory {
    pub element_bytes: u32,
    /// How many bytes of each word hold data. Without an explicit layout, narrow numbers leave gaps.
    pub bytes_in_word: u32,
    pub is_by_column: bool,
}

impl MatrixOperation {
    pub fn immediate(self, memory: MatrixMemory) -> u32 {
        u32::from_le_bytes([
            self as u8,
            memory.element_bytes as u8,
            memory.bytes_in_word as u8,
            memory.is_by_column.into(),
        ])
    }
}

/// # Safety
///
/// The lanes of `mask` have the inputs of [`matrix_row`], with aligned scratch memory that is theirs alone.
pub unsafe extern "C" fn routine<S: Simd>(
    rows: &mut Rows,
    scratch: *const u8,
    base: *const u8,
    immediate: u32,
    mask: u32,
) {
    let [operation, element_bytes, bytes_in_word, is_by_column] = immediate.to_le_bytes().map(u32::from);
    let memory = MatrixMemory { element_bytes, bytes_in_word, is_by_column: is_by_column != 0 };
    for lane in lanes_of(mask) {
        let [start, offset, stride, size] =
            [matrix_row::SCRATCH, matrix_row::OFFSET, matrix_row::STRIDE, matrix_row::SIZE]
                .map(|row| rows.0[row][lane] as usize);
        // SAFETY: the caller's promise.
        let [first, second, sum] = unsafe { &mut *scratch.add(start).cast::<Scratch>().cast_mut() };
        let lines = Lines { base: base.cast_mut(), offset, stride, size, memory };
        match MatrixOperation::from_immediate(operation) {
            // SAFETY: the caller's promise.
            Some(MatrixOperation::Load) => outlined!(S, unsafe { lines.load::<S>(first, second) }),
            // SAFETY: the caller's promise.
            Some(MatrixOperation::Store) => outlined!(S, unsafe { lines.store::<S>(first, second) }),
            Some(MatrixOperation::MultiplyFloats) => outlined!(S, multiply_add::<S, true>(first, second, sum)),
            _ => outlined!(S, multiply_add::<S, false>(first, second, sum)),
        }
    }
}

/// Each element adds its products in order, so every tier gives the same bits.
#[inline(always)]
fn multiply_add<S: Simd, const IS_FLOAT: bool>(left: &Matrix, right: &Matrix, sum: &mut Matrix) {
    for (left, sum) in left.as_chunks::<ROWS_AT_ONCE>().0.iter().zip(sum.as_chunks_mut::<ROWS_AT_ONCE>().0) {
        let mut totals = Int::<S>::load_rows::<ROWS_AT_ONCE>(sum);
        for (inner, right) in right.iter().enumerate() {
            let right = Int::<S>::load(right);
            for (total, left) in totals.iter_mut().zip(left) {
                *total = match IS_FLOAT {
                    true => right.as_float().mul_add(f32::from_bits(left[inner]), total.as_float()).bits(),
                    false => right * left[inner] + *total,
                };
            }
        }
        for (total, sum) in totals.into_iter().zip(sum) {
            // Which NaN comes out is up to the CPU.
            let number: Float<S> = total.as_float();
            if IS_FLOAT { number.equals(number).select(total, f32::NAN.to_bits()) } else { total }.store(sum);
        }
    }
}

#[inline(always)]
fn transpose<S: Simd>(source: &Matrix, target: &mut Matrix) {
    for (index, rows) in target.as_chunks_mut::<4>().0.iter_mut().enumerate() {
        let start = source.as_ptr().expose_provenance() + 16 * index;
        // SAFETY: each lane reads four words of its own row.
        let columns = unsafe { (Int::<S>::lane_index() * size_of::<Row>() as u32).gather::<4>(start) };
        for (column, row) in columns.into_iter().zip(rows) {
            column.store(row);
        }
    }
}

/// The rows of a matrix in memory, or its columns.
struct Lines {
    base: *mut u8,
    offset: usize,
    stride: usize,
    size: usize,
    memory: MatrixMemory,
}

impl Lines {
    /// Where a byte of a line's data lies in it.
    #[inline(always)]
    fn place(&self, byte: usize) -> usize {
        let in_word = self.memory.bytes_in_word as usize;
        (byte >> in_word.trailing_zeros() << 2) + (byte & (in_word - 1))
    }

    /// The line's offset, and how many bytes each element takes there, if it is whole and they are evenly spaced.
    #[inline(always)]
    fn find(&self, line: usize) -> (usize, Option<u32>) {
        let (start, MatrixMemory { element_bytes, bytes_in_word, .. }) =
            (self.offset + line * self.stride, self.memory);
        let pitch =
            if element_bytes == bytes_in_word { Some(4) } else { (bytes_in_word == 4).then_some(element_bytes) };
        (start, pitch.filter(|&pitch| start + SIDE * pitch as usize <= self.size))
    }

    /// The offsets of the bytes of a line's element. An element that does not lie within the size has none.
    fn bytes_of(&self, start: usize, element: usize) -> impl Iterator<Item = usize> {
        let bytes = self.memory.element_bytes as usize;
        let fits = start + self.place((element + 1) * bytes - 1) < self.size;
        (0..if fits { bytes } else { 0 }).map(move |byte| start + self.place(element * bytes + byte))
    }

    /// # Safety
    ///
    /// Those bytes of the lines that lie within the size can be read.
    #[inline(always)]
    unsafe fn load<S: Simd>(&self, matrix: &mut Matrix, spare: &mut Matrix) {
        let lines = if self.memory.is_by_column { &mut *spare } else { &mut *matrix };
        for (index, line) in lines.iter_mut().enumerate() {
            let (start, pitch) = self.find(index);
            let source = self.base.wrapping_add(start);
            // SAFETY: the caller's promise.
            unsafe {
                match pitch {
                    Some(4) => *line = source.cast::<Row>().read_unaligned(),
                    Some(2) => widen(source.cast::<[u16; SIDE]>().read_unaligned(), line),
                    Some(_) => widen(source.cast::<[u8; SIDE]>().read_unaligned(), line),
                    None => self.load_by_bytes(start, line),
                }
            }
        }
        if self.memory.is_by_column {
            transpose::<S>(spare, matrix);
        }
    }

    /// # Safety
    ///
    /// As for [`Self::load`].
    #[inline(never)]
    unsafe fn load_by_bytes(&self, start: usize, line: &mut Row) {
        for (element, word) in line.iter_mut().enumerate() {
            let mut bytes = [0; 4];
            for (byte, offset) in bytes.iter_mut().zip(self.bytes_of(start, element)) {
                // SAFETY: the caller's promise.
                *byte = unsafe { self.base.wrapping_add(offset).read() };
            }
            *word = u32::from_le_bytes(bytes);
        }
    }

    /// # Safety
    ///
    /// Those bytes of the lines that lie within the size can be written.
    #[inline(always)]
    unsafe fn store<S: Simd>(&self, matrix: &Matrix, spare: &mut Matrix) {
        if self.memory.is_by_column {
            transpose::<S>(matrix, spare);
        }
        for (index, line) in if self.memory.is_by_column { spare } else { matrix }.iter().enumerate() {
            let (start, pitch) = self.find(index);
            let target = self.base.wrapping_add(start);
            // SAFETY: the caller's promise.
            unsafe {
                match pitch {
                    Some(4) => target.cast::<Row>().write_unaligned(*line),
                    Some(2) => target.cast::<[u16; SIDE]>().write_unaligned(line.map(|word| word as u16)),
                    _ => self.store_by_bytes(start, line),
                }
            }
        }
    }

    /// # Safety
    ///
    /// As for [`Self::store`].
    #[inline(never)]
    unsafe fn store_by_bytes(&self, start: usize, line: &Row) {
        for (element, word) in line.iter().enumerate() {
            for (byte, offset) in word.to_le_bytes().into_iter().zip(self.bytes_of(start, element)) {
                // SAFETY: the caller's promise.
                unsafe { self.base.wrapping_add(offset).write(byte) };
            }
        }
    }
}

#[inline(always)]
fn widen<T: Into<u32>>(elements: [T; SIDE], line: &mut Row) {
    line.iter_mut().zip(elements).for_each(|(word, element)| *word = element.into());
}
