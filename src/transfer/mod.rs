//! Copies, fills, blits, clears and resolves. Large ones run on the worker pool.
//!
//! Regions may use `vk::REMAINING_ARRAY_LAYERS` and `vk::REMAINING_MIP_LEVELS`. What lies outside a resource is left out.

mod blit;
mod blocks;
mod clear;
mod copy;
mod lines;
mod resolve;
#[cfg(test)]
mod tests;
mod words;

pub use blit::blit_image;
pub use blocks::BoundBlocks;
pub use clear::{clear_color, clear_depth_stencil, fill_buffer};
pub use copy::{
    copy_buffer, copy_buffer_to_image, copy_image, copy_image_to_buffer, copy_to_each_sample, update_buffer,
};
pub use resolve::{mean, resolve, resolve_image};
