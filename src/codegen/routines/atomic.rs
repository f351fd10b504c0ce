//! Atomic operations on buffers, images and workgroup memory.
#![allow(unsafe_code)]

use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicU32, AtomicU64, fence};

use super::{immediate_enum, read_pair, write_result};
use crate::abi::{MAX_LANES, Rows};
use crate::ir::{Binary, Double, eval};

/// The first pointer is the base. Each lane gets the old value back.
pub mod atomic_row {
    pub const OFFSET: usize = 2;
    pub const VALUE: usize = 3;
    pub const COMPARATOR: usize = 5;
}

immediate_enum! {
    Atomic {
        Load,
        Exchange,
        CompareExchange,
        Add,
        SignedMin,
        SignedMax,
        UnsignedMin,
        UnsignedMax,
        And,
        Or,
        Xor,
        FloatAdd,
        FloatMin,
        FloatMax,
    }
}

#[derive(Clone, Copy)]
pub struct AtomicRequest {
    pub operation: Atomic,
    /// 64 bits instead of 32.
    pub wide: bool,
    /// No other thread can see the memory, as with a workgroup's.
    pub exclusive: bool,
}

impl AtomicRequest {
    pub fn immediate(self) -> u32 {
        (self.operation as u32) << 2 | u32::from(self.wide) << 1 | u32::from(self.exclusive)
    }

    fn from_immediate(bits: u32) -> Option<Self> {
        Some(Self { operation: Atomic::from_immediate(bits >> 2)?, wide: bits & 2 != 0, exclusive: bits & 1 != 0 })
    }

    /// Bits above the width may be anything in the operands and the result.
    #[inline(always)]
    fn apply(self, old: u64, value: u64, comparator: u64) -> u64 {
        let top = |bits: u64| if self.wide { bits } else { bits << 32 };
        let float = |bits: u64| if self.wide { f64::from_bits(bits) } else { f32::from_bits(bits as u32).into() };
        let value_if = |condition| if condition { value } else { old };
        match self.operation {
            Atomic::Load => old,
            Atomic::Exchange => value,
            Atomic::CompareExchange => value_if(top(old) == top(comparator)),
            Atomic::Add => old.wrapping_add(value),
            Atomic::SignedMin => value_if((top(value) as i64) < top(old) as i64),
            Atomic::SignedMax => value_if(top(value) as i64 > top(old) as i64),
            Atomic::UnsignedMin => value_if(top(value) < top(old)),
            Atomic::UnsignedMax => value_if(top(value) > top(old)),
            Atomic::And => old & value,
            Atomic::Or => old | value,
            Atomic::Xor => old ^ value,
            Atomic::FloatAdd if self.wide => eval::double(Double::Add, [old, value, 0]),
            Atomic::FloatAdd => eval::binary(Binary::FAdd, old as u32, value as u32).into(),
            Atomic::FloatMin => value_if(float(value) < float(old) || float(old).is_nan()),
            Atomic::FloatMax => value_if(float(value) > float(old) || float(old).is_nan()),
        }
    }

    /// Replaces the value at `address` with what `change` makes of it, which it may be asked more than once.
    ///
    /// # Safety
    ///
    /// `address` is valid for reads and writes of the request's width.
    #[inline(always)]
    unsafe fn update(self, address: *mut u8, mut change: impl FnMut(u64) -> u64) {
        macro_rules! update {
            ($word:ty, $atomic:ty) => {{
                let address = address.cast::<$word>();
                if self.exclusive || !address.is_aligned() {
                    // SAFETY: the caller's contract. A misaligned atomic is invalid, and only loses its atomicity.
                    unsafe { address.write_unaligned(change(address.read_unaligned().into()) as $word) };
                } else {
                    // SAFETY: the caller's contract, and the address is aligned.
                    let cell = unsafe { <$atomic>::from_ptr(address) };
                    if self.operation == Atomic::Add {
                        // Under contention, reading first would fetch the cache line twice.
                        let sum = change(0) as $word;
                        change(cell.fetch_add(sum, SeqCst).into());
                        return;
                    }
                    // A value that stays needs no store, and then no claim on the cache line. But a mere load would not
                    // wait for earlier accesses where the memory order is weak.
                    if !cfg!(target_arch = "x86_64") {
                        fence(SeqCst);
                    }
                    let changed = |old: $word| Some(change(old.into()) as $word).filter(|&new| new != old);
                    let _ = cell.fetch_update(SeqCst, SeqCst, changed);
                }
            }};
        }
        if self.wide { update!(u64, AtomicU64) } else { update!(u32, AtomicU32) }
    }
}

/// # Safety
///
/// In each lane of `mask`, `base` plus the lane's offset is valid for reads and writes of the request's width.
pub(super) unsafe extern "C" fn routine(rows: &mut Rows, base: *const u8, _: *const u8, immediate: u32, mask: u32) {
    let Some(request) = AtomicRequest::from_immediate(immediate) else { return };
    let base = base.cast_mut();
    // SAFETY: the caller's contract. The commonest request gets a copy of its own.
    unsafe {
        match request {
            AtomicRequest { operation: Atomic::Add, wide: false, .. } => {
                run(AtomicRequest { operation: Atomic::Add, wide: false, ..request }, rows, base, mask);
            }
            _ => run(request, rows, base, mask),
        }
    }
}

/// # Safety
///
/// As for [`routine`].
#[inline(always)]
unsafe fn run(request: AtomicRequest, rows: &mut Rows, base: *mut u8, mut mask: u32) {
    let offsets = rows.0[atomic_row::OFFSET];
    let lowest = |lanes: u32| lanes.trailing_zeros() as usize % MAX_LANES;
    rows.0[..2].fill([0; MAX_LANES]);
    while mask != 0 {
        // Neighbours with one address, as with a counter, share one locked instruction.
        let (first, offset) = (mask, offsets[lowest(mask)]);
        mask &= mask - 1;
        while !request.exclusive && mask != 0 && offsets[lowest(mask)] == offset {
            mask &= mask - 1;
        }
        // SAFETY: the offset is that of a lane of the mask.
        unsafe {
            request.update(
                base.add(offset as usize),
                #[inline(always)]
                |mut value| {
                    let mut lanes = first ^ mask;
                    while lanes != 0 {
                        let operand = |rows: &Rows, row| read_pair(rows, row, lowest(lanes));
                        write_result(rows, lowest(lanes), value);
                        value = request.apply(
                            value,
                            operand(rows, atomic_row::VALUE),
                            operand(rows, atomic_row::COMPARATOR),
                        );
                        lanes &= lanes - 1;
                    }
                    value
                },
            );
        }
    }
}
