//! The queue's own reads and writes of device memory.
#![allow(unsafe_code)]

use crate::resource::Span;

/// Copies the start of `span`, which must be long enough.
pub fn read_bytes(span: Span, bytes: &mut [u8]) {
    assert!(bytes.len() <= span.size);
    let source = std::ptr::with_exposed_provenance::<u8>(span.address);
    // SAFETY: the range lies in the span, which may be read by its contract.
    unsafe { source.copy_to(bytes.as_mut_ptr(), bytes.len()) };
}

/// `None` if the span ends too soon.
pub fn read_words<const N: usize>(span: Span) -> Option<[u32; N]> {
    (span.size >= 4 * N).then(|| {
        let mut words = [0; N];
        read_bytes(span, bytemuck::cast_slice_mut(&mut words));
        words
    })
}
