//! Scenes whose right pixels are computed here. Each must give the same bytes on every tier and number of workers.

#![allow(unsafe_code, clippy::undocumented_unsafe_blocks, reason = "commands of extensions, on live objects")]

mod blending;
mod buffer_ends;
mod canvas;
mod clipping;
mod compute;
mod coverage;
mod depth;
mod digests;
mod dynamic_output;
mod feedback;
mod formats;
mod generated_commands;
mod geometry;
mod interpolation;
mod layers;
mod libraries;
mod lines;
mod loops;
mod meshes;
mod mipmaps;
mod multisample;
mod primitives;
mod raw_descriptors;
mod reference;
mod shader_objects;
mod stencil;
mod tessellation;
