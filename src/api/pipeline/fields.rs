//! Reading the fields of create infos.

use ash::vk;

use crate::error::Error;

pub(super) fn invalid(problem: &str) -> Error {
    Error::new(vk::Result::ERROR_INITIALIZATION_FAILED, format!("the pipeline create info is not valid: {problem}"))
}

/// A structure may be left out if all of its state is dynamic.
pub(super) unsafe fn or_default<T: Copy + Default>(state: *const T) -> T {
    state.as_ref().copied().unwrap_or_default()
}

pub(super) fn is_set(value: vk::Bool32) -> bool {
    value != vk::FALSE
}
