//! pNext chains. Structures that the driver does not know are passed over.

use std::ffi::c_void;

use ash::vk;

/// The structures from `first` on.
pub unsafe fn links(first: *const c_void) -> impl Iterator<Item = (vk::StructureType, *mut c_void)> {
    let mut next = first.cast::<vk::BaseOutStructure>();
    std::iter::from_fn(move || {
        let (link, &vk::BaseOutStructure { s_type, p_next, .. }) = (next, next.as_ref()?);
        next = p_next;
        Some((s_type, link.cast_mut().cast()))
    })
}

pub unsafe fn find<'a, T: vk::TaggedStructure>(first: *const c_void) -> Option<&'a T> {
    address::<T>(first).map(|link| &*link)
}

pub unsafe fn find_mut<'a, T: vk::TaggedStructure>(first: *mut c_void) -> Option<&'a mut T> {
    address::<T>(first).map(|link| &mut *link)
}

unsafe fn address<T: vk::TaggedStructure>(first: *const c_void) -> Option<*mut T> {
    links(first).find(|&(tag, _)| tag == T::STRUCTURE_TYPE).map(|(_, link)| link.cast())
}

/// Overwrites an output structure, all but its place in the chain.
pub unsafe fn overwrite<T: vk::TaggedStructure>(place: &mut T, value: T) {
    let link = std::ptr::from_mut(place).cast::<vk::BaseOutStructure>();
    let next = (*link).p_next;
    link.cast::<T>().write(value);
    (*link).p_next = next;
}
