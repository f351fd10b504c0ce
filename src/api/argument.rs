//! From C's arguments to the types that the functions declare.

use std::ffi::{CStr, c_char};

use ash::vk;

/// A type that a function may declare where C passes a `Raw`. An array comes as a pair with its count.
pub trait Argument<Raw> {
    unsafe fn convert(raw: Raw) -> Self;
}

pub unsafe fn convert<Raw, T: Argument<Raw>>(raw: Raw) -> T {
    T::convert(raw)
}

impl<T> Argument<T> for T {
    unsafe fn convert(raw: T) -> Self {
        raw
    }
}

impl Argument<vk::Bool32> for bool {
    unsafe fn convert(raw: vk::Bool32) -> Self {
        raw != vk::FALSE
    }
}

impl<T> Argument<*const T> for &T {
    unsafe fn convert(raw: *const T) -> Self {
        &*raw
    }
}

impl<T> Argument<*const T> for Option<&T> {
    unsafe fn convert(raw: *const T) -> Self {
        raw.as_ref()
    }
}

impl<T> Argument<*mut T> for &mut T {
    unsafe fn convert(raw: *mut T) -> Self {
        &mut *raw
    }
}

impl Argument<*const c_char> for Option<&CStr> {
    unsafe fn convert(raw: *const c_char) -> Self {
        (!raw.is_null()).then(|| CStr::from_ptr(raw))
    }
}

impl<T, N: Count> Argument<(*const T, N)> for &[T] {
    unsafe fn convert((first, count): (*const T, N)) -> Self {
        slice(first, count)
    }
}

impl<T, N: Count> Argument<(*mut T, N)> for &mut [T] {
    unsafe fn convert((first, count): (*mut T, N)) -> Self {
        slice_mut(first, count)
    }
}

impl<T, N> Argument<(*mut T, *mut N)> for Enumeration<'_, T, N> {
    unsafe fn convert((first, count): (*mut T, *mut N)) -> Self {
        Self::new(first, &mut *count)
    }
}

/// A type in which Vulkan counts.
pub trait Count: Copy {
    fn to_usize(self) -> usize;
    fn from_usize(count: usize) -> Self;
}

macro_rules! counts {
    ($($type:ty),*) => {$(
        impl Count for $type {
            fn to_usize(self) -> usize {
                self as usize
            }

            fn from_usize(count: usize) -> Self {
                count as Self
            }
        }
    )*};
}

counts!(u32, u64, usize);

/// Empty if the pointer is null. The pointer is not looked at if the count is zero.
pub unsafe fn slice<'a, T>(first: *const T, count: impl Count) -> &'a [T] {
    match count.to_usize() {
        count if count == 0 || first.is_null() => &[],
        count => std::slice::from_raw_parts(first, count),
    }
}

/// As [`slice`].
pub unsafe fn slice_mut<'a, T>(first: *mut T, count: impl Count) -> &'a mut [T] {
    match count.to_usize() {
        count if count == 0 || first.is_null() => &mut [],
        count => std::slice::from_raw_parts_mut(first, count),
    }
}

/// The output of a command that is called once for a count and again for the items.
pub struct Enumeration<'a, T, N = u32> {
    first: *mut T,
    count: &'a mut N,
}

impl<'a, T, N> Enumeration<'a, T, N> {
    /// `first` is null, or has room for `count` items.
    pub unsafe fn new(first: *mut T, count: &'a mut N) -> Self {
        Self { first, count }
    }
}

impl<T, N: Count> Enumeration<'_, T, N> {
    /// `None` if the application asks only for the count.
    pub fn capacity(&self) -> Option<usize> {
        (!self.first.is_null()).then(|| self.count.to_usize())
    }

    /// Sets the count and writes no item.
    pub fn set_count(self, count: usize) {
        *self.count = N::from_usize(count);
    }

    /// Calls `write` for each item that fits, with its place. Gives `SUCCESS` or `INCOMPLETE`.
    pub fn fill<I>(self, items: impl IntoIterator<Item = I>, mut write: impl FnMut(&mut T, I)) -> vk::Result {
        let mut items = items.into_iter();
        let Some(capacity) = self.capacity() else {
            self.set_count(items.count());
            return vk::Result::SUCCESS;
        };
        // SAFETY: by the contract of `new`.
        let places = unsafe { slice_mut(self.first, capacity) };
        self.set_count(places.iter_mut().zip(&mut items).map(|(place, item)| write(place, item)).count());
        if items.next().is_some() { vk::Result::INCOMPLETE } else { vk::Result::SUCCESS }
    }

    /// As [`Self::fill`], for items without a pNext chain to preserve.
    pub fn write(self, items: impl IntoIterator<Item = T>) -> vk::Result {
        self.fill(items, |place, item| *place = item)
    }
}
