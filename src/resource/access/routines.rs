//! The entry points of the routines.
#![allow(unsafe_code)]

use std::ptr;

use super::{Operation, Request, Texture, sample, storage, ycbcr};
use crate::abi::{Routine, Rows};
use crate::resource::Sampler;
use crate::simd::{Row, Simd};

/// In the order of [`Operation`].
pub type Routines = [Routine; Operation::COUNT];

/// A call's arguments, but for its rows.
#[derive(Clone, Copy)]
pub struct Call<'a> {
    pub texture: &'a Texture,
    pub sampler: &'a Sampler,
    immediate: u32,
    pub mask: u32,
}

impl Call<'_> {
    #[inline(always)]
    pub fn request(&self) -> Request {
        Request::from_immediate(self.immediate)
    }
}

macro_rules! routines {
    ($($module:ident::$name:ident),*) => {[$({
        /// # Safety
        /// The pointers are those of an image descriptor. Operations without a sampler ignore the second.
        unsafe extern "C" fn $name<S: Simd>(
            rows: &mut Rows,
            texture: *const u8,
            sampler: *const u8,
            immediate: u32,
            mask: u32,
        ) {
            // SAFETY: the caller's promise.
            let (texture, sampler) = unsafe { (&*texture.cast(), routines!(@sampler $module sampler)) };
            $module::$name::<S>(rows, &Call { texture, sampler, immediate, mask });
        }
        $name::<S>
    }),*]};
    (@sampler storage $pointer:ident) => {{ _ = $pointer; Sampler::null() }};
    (@sampler $module:ident $pointer:ident) => { &*$pointer.cast() };
}

/// Takes the place of [`Operation::Sample`]'s.
pub fn ycbcr_sample<S: Simd>() -> Routine {
    routines![ycbcr::sample][0]
}

pub fn of_tier<S: Simd>() -> Routines {
    routines![
        sample::sample,
        sample::gather,
        sample::query_lod,
        storage::fetch,
        storage::write,
        storage::locate,
        storage::query_size
    ]
}

pub const NULL: Routines = {
    extern "C" fn zeros(rows: &mut Rows, _: *const u8, _: *const u8, _: u32, _: u32) {
        rows.0[..5].fill(Row::default());
    }
    [zeros; _]
};

/// `routine` is one of the texture's own.
pub fn call(routine: Routine, rows: &mut Rows, texture: &Texture, sampler: &Sampler, request: Request, mask: u32) {
    // SAFETY: these are the pointers that a descriptor would hold.
    unsafe { routine(rows, ptr::from_ref(texture).cast(), ptr::from_ref(sampler).cast(), request.immediate(), mask) }
}
