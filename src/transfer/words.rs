//! Moves the words of texels between memory and lanes.
#![allow(unsafe_code)]

use std::ptr;

use crate::simd::{Int, Row, Simd};

/// The words of a texel in each lane. Those past its `bytes` hold anything.
///
/// # Safety
/// Each lane's texel, at its offset from `address`, must lie in device memory.
#[inline(always)]
pub unsafe fn load_words<S: Simd>(address: usize, offsets: Int<S>, bytes: u32) -> [Int<S>; 4] {
    // SAFETY: the caller's promise, and the memory's slack for the rest of the last word or two.
    unsafe {
        match bytes {
            ..=4 => [offsets.gather::<1>(address)[0]; 4],
            5..=8 => {
                let [first, second] = offsets.gather(address);
                [first, second, first, second]
            }
            _ => offsets.gather(address),
        }
    }
}

/// Stores the texels of the lanes in `mask`, the lowest first.
///
/// # Safety
/// Those texels, at their offsets from `address`, must be writable.
#[inline(always)]
pub unsafe fn store_words<S: Simd>(address: usize, offsets: Int<S>, words: &[Int<S>; 4], bytes: u32, mask: u32) {
    let base = ptr::with_exposed_provenance_mut::<u8>(address);
    let mask = mask & ((1 << S::LANES) - 1);
    let first = offsets.to_row()[0];
    if bytes == 4 && mask.count_ones() == S::LANES as u32 && offsets.equals(Int::lane_index() * 4 + first).all() {
        // SAFETY: these are the lanes' texels, side by side.
        return words[0].store_bytes(unsafe { std::slice::from_raw_parts_mut(base.add(first as usize), S::LANES * 4) });
    }
    let (offsets, rows) =
        (offsets.to_row(), [words[0].to_row(), words[1].to_row(), words[2].to_row(), words[3].to_row()]);
    let scatter = match bytes {
        1 => scatter::<1>,
        2 => scatter::<2>,
        3 => scatter::<3>,
        4 => scatter::<4>,
        6 => scatter::<6>,
        8 => scatter::<8>,
        12 => scatter::<12>,
        _ => scatter::<16>,
    };
    // SAFETY: the caller's promise.
    unsafe { scatter(base, &offsets, &rows, mask) }
}

/// # Safety
/// As for [`store_words`].
unsafe fn scatter<const BYTES: usize>(base: *mut u8, offsets: &Row, words: &[Row; 4], mut mask: u32) {
    while mask != 0 {
        let lane = mask.trailing_zeros() as usize % offsets.len();
        let texel = [words[0][lane], words[1][lane], words[2][lane], words[3][lane]];
        // SAFETY: the caller's promise, and no texel is longer than four words.
        unsafe { ptr::copy_nonoverlapping(texel.as_ptr().cast(), base.add(offsets[lane] as usize), BYTES) };
        mask &= mask - 1;
    }
}
