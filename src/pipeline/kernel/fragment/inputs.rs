//! A fragment shader's inputs.

use std::cell::Cell;

use super::quads::Quads;
use super::triangle::{Triangle, Weights, interpolate};
use super::{Interface, Sample};
use crate::ir::Expr;
use crate::pipeline::kernel::params::{BACK_FACING, FragmentParams, row};
use crate::pipeline::kernel::record::{MAX_DISTANCES, MAX_LOCATIONS};
use crate::pipeline::kernel::{Uniforms, field};
use crate::shader::{BuiltIn, Inputs, Interpolation, Position, Slot};

/// Within the pixel. A sample count of zero is one that is not known yet.
pub fn sample_location<'b>(quads: &Quads<'b>, samples: u32, index: Expr<'b>) -> [Expr<'b>; 2] {
    [0, 1].map(|axis| match samples {
        1 => quads.builder().float(0.5),
        _ => (field!(quads.uniforms(), Uniforms.sample_locations[axis]) >> (index * 4) & 15).signed_to_float() / 16.0,
    })
}

/// What the fixed function has worked out for one invocation.
#[derive(Clone, Copy)]
pub struct Pixel<'b> {
    /// Where in the pixel it runs.
    pub point: [Expr<'b>; 2],
    pub centroid: [Expr<'b>; 2],
    pub depth: Expr<'b>,
    pub sample_id: Expr<'b>,
    pub sample_mask: Expr<'b>,
}

impl<'b> Pixel<'b> {
    /// For an invocation that stands for the samples `rasterized`, which its sample mask shows as `visible`.
    pub fn new(point: [Expr<'b>; 2], depth: Expr<'b>, rasterized: &[Sample<'b>], visible: &[Sample<'b>]) -> Self {
        let b = depth.builder();
        let bit = |sample: &Sample<'b>| sample.covered.select(b.int(1) << sample.index, 0);
        let sample_mask = visible.iter().fold(b.int(0), |mask, sample| mask | bit(sample));
        let centroid = if rasterized.len() > 1 { centroid(point, rasterized) } else { point };
        Self { point, centroid, depth, sample_id: rasterized[0].index, sample_mask }
    }
}

/// The centre of a pixel that is wholly covered, or else its first covered sample.
fn centroid<'b>(centre: [Expr<'b>; 2], samples: &[Sample<'b>]) -> [Expr<'b>; 2] {
    let is_whole = samples.iter().fold(centre[0].builder().bool(true), |all, sample| all & sample.covered);
    [0, 1].map(|axis| {
        let first = samples
            .iter()
            .rev()
            .fold(centre[axis], |later, sample| sample.covered.select(sample.location[axis], later));
        is_whole.select(centre[axis], first)
    })
}

pub struct Fragment<'a, 'b> {
    quads: Quads<'b>,
    triangle: &'a Triangle<'b>,
    pub pixel: Pixel<'b>,
    /// At the pixel's point.
    weights: Weights<'b>,
    /// Collects how the shader reads each varying.
    interface: &'a Cell<Interface>,
}

impl<'a, 'b> Fragment<'a, 'b> {
    pub fn new(quads: Quads<'b>, triangle: &'a Triangle<'b>, pixel: Pixel<'b>, interface: &'a Cell<Interface>) -> Self {
        Self { quads, triangle, pixel, weights: triangle.weights(pixel.point), interface }
    }

    fn weights_at(&self, position: Position<'b>) -> Weights<'b> {
        let point = match position {
            Position::Sample(index) => sample_location(&self.quads, self.interface.get().samples, index),
            Position::Offset(offset) => offset.map(|offset| offset.as_float() + 0.5),
            Position::Centroid => self.pixel.centroid,
            Position::Default => return self.weights,
        };
        self.triangle.weights(point)
    }

    /// How much of the pixel a smooth line covers.
    pub fn line_coverage(&self) -> Expr<'b> {
        let word = |word| self.quads.steps(self.quads.row(row::CLIP), word);
        let [across, along] = [0, 1].map(|axis| {
            let (distance, [reach, ..]) = (interpolate(word(axis), self.weights.linear), word(2 + axis));
            // The reach has half a pixel of margin. A line covers no more of a pixel than its own width or length.
            let extent = reach.mul_add(2.0, -1.0);
            (reach - distance.abs()).clamp(0.0, extent.clamp(0.0, 1.0))
        });
        across * along
    }

    fn distance(&self, index: u32) -> Expr<'b> {
        let row = field!(self.quads.params, FragmentParams.distances) + self.quads.row(index as usize / 4);
        interpolate(self.quads.steps(row, index % 4), self.weights.perspective)
    }
}

impl<'b> Inputs<'b> for Fragment<'_, 'b> {
    fn built_in(&self, built_in: BuiltIn) -> Expr<'b> {
        let (quads, b) = (&self.quads, self.quads.builder());
        match built_in {
            BuiltIn::FragCoord(axis @ 0..2) => {
                let [moving, steady] = quads.position()[axis as usize];
                moving + (steady + self.pixel.point[axis as usize])
            }
            BuiltIn::FragCoord(2) => self.pixel.depth,
            BuiltIn::FragCoord(3) => self.weights.inverse_w,
            BuiltIn::FrontFacing => (quads.primitive_flags() & BACK_FACING).equals(0),
            BuiltIn::PrimitiveId => quads.primitive_flags() >> 1,
            BuiltIn::PointCoord(axis @ 0..2) => {
                interpolate(quads.steps(quads.row(row::CLIP), axis), self.weights.linear)
            }
            BuiltIn::Layer => field!(quads.params, FragmentParams.layer),
            BuiltIn::ViewIndex => field!(quads.params, FragmentParams.view),
            BuiltIn::AttachmentLayer => field!(quads.params, FragmentParams.attachment_layer),
            BuiltIn::ViewportIndex => field!(quads.params, FragmentParams.viewport),
            BuiltIn::SampleId => self.pixel.sample_id,
            BuiltIn::SamplePosition(axis @ 0..2) => self.pixel.point[axis as usize],
            BuiltIn::SampleMask => self.pixel.sample_mask,
            BuiltIn::ClipDistance(index @ 0..MAX_DISTANCES) => self.distance(index),
            BuiltIn::CullDistance(index @ 0..MAX_DISTANCES) => self.distance(MAX_DISTANCES + index),
            _ => b.int(0),
        }
    }

    fn input(&self, Slot { location, component }: Slot, interpolation: Interpolation<'b>) -> Option<Expr<'b>> {
        if location >= MAX_LOCATIONS || component >= 4 {
            return None;
        }
        let steps = self.quads.steps(self.quads.row(row::VARYINGS + location as usize), component);
        let (mut interface, bit) = (self.interface.get(), 1 << (4 * location + component));
        interface.locations |= 1 << location;
        let value = match interpolation {
            Interpolation::Flat => {
                interface.flat_words |= bit;
                steps[0]
            }
            Interpolation::Linear(position) => {
                interface.linear_words |= bit;
                interpolate(steps, self.weights_at(position).linear)
            }
            Interpolation::Perspective(position) => interpolate(steps, self.weights_at(position).perspective),
        };
        self.interface.set(interface);
        Some(value)
    }
}
