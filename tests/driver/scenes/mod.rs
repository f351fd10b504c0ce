//! Scenes whose right pixels are computed here. Each must give the same bytes on every tier and number of workers.

mod blending;
mod canvas;
mod clipping;
mod compute;
mod coverage;
mod depth;
mod formats;
mod interpolation;
mod layers;
mod mipmaps;
mod multisample;
mod primitives;
mod reference;
mod stencil;
