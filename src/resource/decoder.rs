//! The routines through which generated code has compressed blocks decoded. Their immediate is the kernel's number of
//! lanes.
#![allow(unsafe_code)]

use super::{DecodedCopy, Surface};
use crate::abi::Rows;
use crate::format::DecodedBlock;

/// The blocks behind a view of a compressed image.
pub enum Compressed {
    Copy(DecodedCopy),
    /// By level.
    Blocks(Vec<Surface>),
}

/// # Safety
///
/// `first` is the [`super::Texture::compressed`] of a view that the application keeps alive.
unsafe fn compressed<'a>(first: *const u8) -> Option<&'a Compressed> {
    // SAFETY: the caller's promise.
    unsafe { &*first.cast::<Option<Box<Compressed>>>() }.as_deref()
}

/// # Safety
///
/// As for [`compressed`]. Row 0 has pages of that view.
pub(super) unsafe extern "C" fn refresh_pages(rows: &mut Rows, first: *const u8, _: *const u8, lanes: u32, _: u32) {
    // SAFETY: the caller's promise.
    if let Some(Compressed::Copy(copy)) = unsafe { compressed(first) } {
        // SAFETY: a view's image is bound, and a shader is reading it.
        rows.0[0].iter().take(lanes as usize).for_each(|&page| unsafe { copy.refresh(page as usize) });
    }
}

/// # Safety
///
/// As for [`compressed`]. Rows 0 to 3 have the coordinates and the level of texels of that view.
pub(super) unsafe extern "C" fn decode_lanes(rows: &mut Rows, first: *const u8, _: *const u8, lanes: u32, _: u32) {
    // SAFETY: the caller's promise.
    let Some(Compressed::Blocks(levels)) = (unsafe { compressed(first) }) else { return };
    let (mut decoded, mut current) = (DecodedBlock::default(), 0);
    for lane in 0..lanes as usize {
        let [x, y, slice, level] = [0, 1, 2, 3].map(|row| rows.0[row][lane]);
        let (surface, format) = (&levels[level as usize], levels[0].format);
        let [width, height] = format.block();
        let address = surface.texel_address(x / width, y / height, slice);
        // Neighbouring lanes mostly share a block.
        if std::mem::replace(&mut current, address) != address {
            let start = std::ptr::with_exposed_provenance(address);
            // SAFETY: the image has this block.
            format.decode_block(unsafe { std::slice::from_raw_parts(start, format.bytes() as usize) }, &mut decoded);
        }
        let (mut words, bytes) = ([0u32; 2], format.decoded().bytes() as usize);
        let start = (y % height * width + x % width) as usize * bytes;
        bytemuck::bytes_of_mut(&mut words)[..bytes].copy_from_slice(&decoded.bytes()[start..start + bytes]);
        [rows.0[0][lane], rows.0[1][lane]] = words;
    }
}
