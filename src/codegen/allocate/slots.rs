//! Gives each spilled register a place in the frame, which others take over once it is dead.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::liveness::Interval;
use crate::codegen::operand::{Class, Virt};

/// Of a slot for a scalar or a mask.
const SCALAR_BYTES: u32 = 8;

/// The time for which a register's slot holds something.
pub struct Tenancy {
    pub virt: Virt,
    pub span: Interval,
}

pub struct Slots {
    /// In bytes, by virtual register. Each is a multiple of the slot's size.
    pub offsets: Vec<u32>,
    pub bytes: u32,
}

/// Two registers share a slot only if their spans have no position in common.
pub fn assign(mut tenancies: Vec<Tenancy>, classes: &[Class], vector_bytes: u32) -> Slots {
    let size =
        |tenancy: &Tenancy| if classes[tenancy.virt.index()] == Class::Vector { vector_bytes } else { SCALAR_BYTES };
    // Vectors go first, which aligns them.
    tenancies.sort_by_key(|tenancy| (Reverse(size(tenancy)), tenancy.span.start));
    let mut slots = Slots { offsets: vec![0; classes.len()], bytes: 0 };
    for same_size in tenancies.chunk_by(|a, b| size(a) == size(b)) {
        // The slot that comes free first is on top.
        let mut taken = BinaryHeap::new();
        for tenancy in same_size {
            let offset = match taken.peek() {
                Some(&Reverse((end, offset))) if end < tenancy.span.start => {
                    taken.pop();
                    offset
                }
                _ => {
                    slots.bytes += size(tenancy);
                    slots.bytes - size(tenancy)
                }
            };
            slots.offsets[tenancy.virt.index()] = offset;
            taken.push(Reverse((tenancy.span.end, offset)));
        }
    }
    slots
}
