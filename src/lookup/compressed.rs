//! Where generated code meets compressed blocks, which Rust decodes.

use std::mem::offset_of;

use crate::abi::MAX_LANES;
use crate::ir::{Call, Expr, Exprs, Memory, Type, Width, field};
use crate::resource::{DecodedCopy, Texture};

/// Brings the decoded copy up to date around the texels at these offsets.
pub fn decode_stale_pages<'b>(view: Expr<'b>, offsets: Expr<'b>) {
    let b = view.builder();
    let pages = (offsets + field!(view, Texture.offset_in_copy)) >> DecodedCopy::PAGE_SHIFT;
    let states = b.load_mostly_uniform(field!(view, Texture.page_states), pages, Width::Byte, Memory::Unmasked)[0];
    b.when(states.differs(u32::from(DecodedCopy::FRESH)).in_any_lane(), || {
        call_decoder(view, &[(0, pages)], &[]);
    });
    // The texels must not be read before the state that vouches for them.
    b.fence();
}

/// The words that the texels of a level would have in a decoded copy.
pub fn decode_texels<'b>(view: Expr<'b>, level: Expr<'b>, [x, y, slice]: [Expr<'b>; 3]) -> Exprs<'b> {
    call_decoder(view, &[(0, x), (1, y), (2, slice), (3, level)], &[Type::I32; 2])
}

fn call_decoder<'b>(view: Expr<'b>, inputs: &[(usize, Expr<'b>)], results: &[Type]) -> Exprs<'b> {
    let b = view.builder();
    b.call(&Call {
        target: field!(view, Texture.decoder),
        pointers: [view.offset(offset_of!(Texture, compressed) as u32), b.null()],
        immediate: b.lanes().min(MAX_LANES as u32),
        guard: b.bool(true),
        inputs,
        results,
        pure: !results.is_empty(),
    })
}
