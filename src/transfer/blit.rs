//! Blits, which sample the source as a shader would.
#![allow(unsafe_code)]

use ash::vk;

use super::copy::copy_surface;
use super::lines::{Line, Texels, aspects, for_lines, size_of_surface};
use crate::abi::{Isa, MAX_LANES, Rows};
use crate::format::Format;
use crate::lookup::{Request, routines, row};
use crate::resource::{Image, Sampler, SamplerDescription, Texture, ViewDescription};
use crate::simd::{Float, Int, Simd, outlined, with_tier};
use crate::workers::Workers;

/// Sampling a byte takes about as long as copying this many.
const SAMPLE_COST: usize = 8;

/// How one axis of the target maps to the source.
#[derive(Clone, Copy)]
struct Stretch {
    target_start: u32,
    length: u32,
    /// The source coordinate at the start of the target's first texel.
    source_start: f32,
    step: f32,
}

impl Stretch {
    fn new(source: [i32; 2], target: [i32; 2]) -> Self {
        let (first, length) = (usize::from(target[0] > target[1]), target[0].abs_diff(target[1]));
        let step = (source[1 - first] as f32 - source[first] as f32) / length as f32;
        Self { target_start: target[first] as u32, length, source_start: source[first] as f32, step }
    }

    #[inline(always)]
    fn source<S: Simd>(&self, index: Int<S>) -> Float<S> {
        (index.to_float() + 0.5).mul_add(self.step, self.source_start)
    }
}

/// The ends of a region along x, y, and layers or slices.
fn ends(image: &Image, layers: &vk::ImageSubresourceLayers, [from, to]: [vk::Offset3D; 2]) -> [[i32; 2]; 3] {
    let last = layers.base_array_layer.saturating_add(layers.layer_count).min(image.description.layers);
    let depth = if image.is_volume() { [from.z, to.z] } else { [layers.base_array_layer as i32, last as i32] };
    [[from.x, to.x], [from.y, to.y], depth]
}

/// Filters with the code that shaders use, clamping at the source's edges. Either box may be mirrored.
pub fn blit_image(
    workers: &Workers,
    isa: Isa,
    source: &Image,
    target: &Image,
    region: &vk::ImageBlit,
    filter: vk::Filter,
) {
    let (from, to) = (&region.src_subresource, &region.dst_subresource);
    let (read, written) = (ends(source, from, region.src_offsets), ends(target, to, region.dst_offsets));
    let axes = [0, 1, 2].map(|axis| Stretch::new(read[axis], written[axis]));
    let filter = if axes.iter().all(|axis| axis.step.abs() == 1.0) { vk::Filter::NEAREST } else { filter };
    let sampler = Sampler::new(&SamplerDescription {
        mag_filter: filter,
        min_filter: filter,
        address_modes: [vk::SamplerAddressMode::CLAMP_TO_EDGE; 3],
        unnormalized: true,
        ..Default::default()
    });
    for aspect in aspects(from.aspect_mask) {
        let input = source.surface(aspect, from.mip_level);
        let whole = target.surface(aspect, to.mip_level);
        let mut output = whole.crop(axes.map(|axis| axis.target_start), axes.map(|axis| axis.length));
        let mut format = input.format;
        if format == output.format && filter == vk::Filter::NEAREST {
            let window = input.crop(axes.map(|axis| axis.source_start as u32), size_of_surface(&output));
            if axes.iter().all(|axis| axis.step == 1.0) && size_of_surface(&window) == size_of_surface(&output) {
                copy_surface(workers, &window, &output);
                continue;
            }
            // Converting there and back could change the bits.
            (format, output) = (format.raw(), output.viewed_as(format.raw()));
        }
        let texture = level_texture(source, aspect, from.mip_level, format, isa);
        // SAFETY: the surface is part of the target image.
        let texels = unsafe { Texels::new(output) };
        let blit = Blit { source: &texture, sampler: &sampler, axes, layered: !source.is_volume(), target: texels };
        with_tier!(isa, Tier => for_lines(workers, &output, SAMPLE_COST, &|line| blit.line::<Tier>(line)));
    }
}

fn level_texture(image: &Image, aspect: vk::ImageAspectFlags, level: u32, format: Format, isa: Isa) -> Texture {
    let kind = if image.is_volume() { vk::ImageViewType::TYPE_3D } else { vk::ImageViewType::TYPE_2D_ARRAY };
    let range = vk::ImageSubresourceRange {
        aspect_mask: aspect,
        base_mip_level: level,
        level_count: 1,
        base_array_layer: 0,
        layer_count: vk::REMAINING_ARRAY_LAYERS,
    };
    ViewDescription { kind, format, components: Default::default(), range }.texture(image, isa)
}

struct Blit<'a> {
    source: &'a Texture,
    sampler: &'a Sampler,
    axes: [Stretch; 3],
    layered: bool,
    target: Texels,
}

impl Blit<'_> {
    fn line<S: Simd>(&self, line: Line) {
        outlined!(S, {
            let [across, down, deep] = &self.axes;
            let (y, z) = (down.source::<S>(line.y.into()), deep.source::<S>(line.layer.into()));
            let z = if self.layered { z.floor() } else { z };
            let (mut rows, request) =
                (Rows::default(), Request { is_narrow: S::LANES < MAX_LANES, ..Request::default() });
            for x in (0..self.target.surface().width).step_by(S::LANES) {
                for (index, coordinate) in [across.source(Int::lane_index() + x), y, z].into_iter().enumerate() {
                    coordinate.bits().store(&mut rows.0[row::COORDINATES + index]);
                }
                routines::run(&mut rows, self.source, self.sampler, request, 0);
                self.target.store(line, x, &self.target.codec().encode::<S>(&Int::load_rows(&rows.0)));
            }
        });
    }
}
