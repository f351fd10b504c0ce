//! Where generated code meets compressed blocks, which Rust decodes.
#![allow(unsafe_code)]

use std::mem::offset_of;

use crate::abi::{MAX_LANES, Routine, Rows};
use crate::format::DecodedBlock;
use crate::ir::{Call, Expr, Exprs, Memory, Type, Width, field};
use crate::resource::{Compressed, DecodedCopy, Texture};

/// Brings the decoded copy up to date around the texels at these offsets.
pub fn decode_stale_pages<'b>(view: Expr<'b>, offsets: Expr<'b>) {
    let b = view.builder();
    let pages = (offsets + field!(view, Texture.offset_in_copy)) >> DecodedCopy::PAGE_SHIFT;
    let states = b.load_mostly_uniform(field!(view, Texture.page_states), pages, Width::Byte, Memory::Texels)[0];
    b.when(states.differs(u32::from(DecodedCopy::FRESH)).in_any_lane(), || {
        call(refresh_pages, view, &[(0, pages)], &[]);
    });
    // The texels must not be read before the state that vouches for them.
    b.fence();
}

/// The words that the texels of a level would have in a decoded copy.
pub fn decode_texels<'b>(view: Expr<'b>, level: Expr<'b>, [x, y, slice]: [Expr<'b>; 3]) -> Exprs<'b> {
    call(decode_lanes, view, &[(0, x), (1, y), (2, slice), (3, level)], &[Type::I32; 2])
}

/// The routine gets the kernel's number of lanes as its immediate. Its address is only good in this process, like all
/// code that knows a view's facts.
fn call<'b>(routine: Routine, view: Expr<'b>, inputs: &[(usize, Expr<'b>)], results: &[Type]) -> Exprs<'b> {
    let (b, address) = (view.builder(), routine as usize as u64);
    b.call(&Call {
        target: b.pointer_from_words(b.int(address as u32), b.int((address >> 32) as u32)),
        pointers: [view.offset(offset_of!(Texture, compressed) as u32), b.null()],
        immediate: b.lanes().min(MAX_LANES as u32),
        guard: b.bool(true),
        inputs,
        results,
        pure: !results.is_empty(),
    })
}

/// # Safety
///
/// `first` is the [`Texture::compressed`] of a view that the application keeps alive.
unsafe fn compressed<'a>(first: *const u8) -> Option<&'a Compressed> {
    // SAFETY: the caller's promise.
    unsafe { &*first.cast::<Option<Box<Compressed>>>() }.as_deref()
}

/// # Safety
///
/// As for [`compressed`]. Row 0 has pages of that view.
unsafe extern "C" fn refresh_pages(rows: &mut Rows, first: *const u8, _: *const u8, lanes: u32, _: u32) {
    // SAFETY: the caller's promise.
    if let Some(Compressed::Copy(copy)) = unsafe { compressed(first) } {
        // SAFETY: a view's image is bound, and a shader is reading it.
        rows.0[0].iter().take(lanes as usize).for_each(|&page| unsafe { copy.refresh(page as usize) });
    }
}

/// # Safety
///
/// As for [`compressed`]. Rows 0 to 3 have the coordinates and the level of texels of that view.
unsafe extern "C" fn decode_lanes(rows: &mut Rows, first: *const u8, _: *const u8, lanes: u32, _: u32) {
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
