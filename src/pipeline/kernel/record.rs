//! The records in which the stages before rasterization leave their vertices.

use std::array::from_fn;
use std::mem::offset_of;

use serde::{Deserialize, Serialize};

pub use super::params::MAX_LOCATIONS;
use super::params::{SUBPIXELS, outcode, row};
use super::{Uniforms, Viewport, field};
use crate::ir::{Expr, Type, Width};
use crate::pipeline::MAX_VIEWPORTS;
use crate::shader::{Capture, Info, MAX_STREAMS, Output, Outputs, Slot};

pub const MAX_DISTANCES: u32 = 8;
pub const MAX_FEEDBACK_BUFFERS: usize = 4;

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Layout {
    /// A bit for each location that is written.
    pub locations: u32,
    pub rows: u32,
    /// The first row of distances, or zero.
    pub distance_row: u32,
    pub writes_layer: bool,
    pub writes_viewport: bool,
}

impl Layout {
    /// Room for everything, as in the records of a tessellation control shader.
    pub const FULL: Self = Self {
        locations: u32::MAX,
        rows: row::VARYINGS as u32 + MAX_LOCATIONS + MAX_DISTANCES / 2,
        distance_row: row::VARYINGS as u32 + MAX_LOCATIONS,
        writes_layer: false,
        writes_viewport: false,
    };

    /// How long the records must be for a stage that reads these locations.
    pub fn rows_for(&self, locations: u32) -> u32 {
        self.rows.max(row::VARYINGS as u32 + u32::BITS - locations.leading_zeros())
    }
}

/// The index of an output's word.
#[derive(Clone, Copy)]
pub enum Place {
    Vertex(u32),
    /// From the first row of a vertex's distances on.
    Distance(u32),
    Patch(u32),
}

impl Place {
    pub fn of(output: Output) -> Option<Self> {
        let word = |row: usize, word: u32| 4 * row as u32 + word;
        let varying = |Slot { location, component }| {
            (location < MAX_LOCATIONS).then(|| word(row::VARYINGS + location as usize, component))
        };
        Some(match output {
            Output::Slot(slot) => Self::Vertex(varying(slot)?),
            Output::Position(axis) => Self::Vertex(word(row::CLIP, axis)),
            Output::PointSize => Self::Vertex(word(row::HEADER, row::POINT_SIZE as u32)),
            Output::Layer => Self::Vertex(word(row::HEADER, row::LAYER as u32)),
            Output::ViewportIndex => Self::Vertex(word(row::HEADER, row::VIEWPORT as u32)),
            Output::ClipDistance(index @ 0..MAX_DISTANCES) => Self::Distance(index),
            Output::CullDistance(index @ 0..MAX_DISTANCES) => Self::Distance(MAX_DISTANCES + index),
            Output::PatchSlot(slot) => Self::Patch(varying(slot)?),
            Output::TessLevelOuter(index) => Self::Patch(word(row::OUTER_LEVELS, index)),
            Output::TessLevelInner(index) => Self::Patch(word(row::INNER_LEVELS, index)),
            _ => return None,
        })
    }
}

/// What transform feedback takes from the records, by buffer.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Feedback(pub [Option<FeedbackBuffer>; MAX_FEEDBACK_BUFFERS]);

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct FeedbackBuffer {
    pub stream: u32,
    pub stride: u32,
    /// A word of the record, and its byte offset in the buffer, which leaves room for it within the stride.
    pub words: Vec<(u32, u32)>,
}

impl Feedback {
    pub fn new(captures: &[Capture], layout: &Layout) -> Self {
        let mut feedback = Self::default();
        for &Capture { output, stream, buffer, offset, stride } in captures {
            let Some(buffer) = feedback.0.get_mut(buffer as usize) else { continue };
            let buffer = buffer.get_or_insert(FeedbackBuffer { stream: stream % MAX_STREAMS, stride, words: vec![] });
            let word = match (output, Place::of(output)) {
                (Output::Slot(slot), Some(_)) if layout.locations >> slot.location & 1 == 0 => continue,
                (_, Some(Place::Vertex(word))) => word,
                (_, Some(Place::Distance(word))) if layout.distance_row != 0 => 4 * layout.distance_row + word,
                _ => continue,
            };
            buffer.words.extend((offset.saturating_add(4) <= buffer.stride).then_some((word, offset)));
        }
        feedback
    }
}

/// Writes each lane's record at its byte offset in `records`, and gives their layout.
pub fn write<'b>(
    uniforms: Expr<'b>,
    records: Expr<'b>,
    offset: Expr<'b>,
    outputs: &Outputs<'b>,
    info: &Info,
) -> Layout {
    let b = uniforms.builder();
    let output = |output, ty| outputs.get(&output).map_or(b.constant(ty, 0), |value| value.cast(ty));
    let write_row = |row: u32, words: [Expr<'b>; 4]| {
        let address = records.offset(row * row::BYTES as u32).at(offset);
        b.store(address, Width::Words(4), &words);
    };

    let locations = outputs.keys().fold(0, |locations, output| match output {
        Output::Slot(Slot { location: location @ 0..MAX_LOCATIONS, .. }) => locations | 1 << location,
        _ => locations,
    });
    for location in (0..MAX_LOCATIONS).filter(|location| locations >> location & 1 != 0) {
        let words = [0, 1, 2, 3].map(|component| output(Output::Slot(Slot { location, component }), Type::F32));
        write_row(row::VARYINGS as u32 + location, words);
    }
    let mut layout = Layout {
        locations,
        rows: row::VARYINGS as u32 + u32::BITS - locations.leading_zeros(),
        distance_row: 0,
        writes_layer: outputs.contains_key(&Output::Layer),
        writes_viewport: outputs.contains_key(&Output::ViewportIndex),
    };

    let clip = [0, 1, 2, 3].map(|axis| output(Output::Position(axis), Type::F32));
    let viewport = output(Output::ViewportIndex, Type::I32).umin(MAX_VIEWPORTS as u32 - 1);
    let (screen, mut code) = project(uniforms, viewport, clip);
    let is_distance = |output: &Output| matches!(output, Output::ClipDistance(_) | Output::CullDistance(_));
    if info.clip_distances + info.cull_distances > 0 && outputs.keys().any(is_distance) {
        layout.distance_row = layout.rows;
        let kinds = [
            (Output::ClipDistance as fn(u32) -> Output, outcode::FIRST_CLIP_DISTANCE),
            (Output::CullDistance, outcode::FIRST_CULL_DISTANCE),
        ];
        for (kind, first_bit) in kinds {
            let distance = |index| output(kind(index), Type::F32);
            code = (0..MAX_DISTANCES)
                .fold(code, |code, index| code | distance(index).lt(0.0).select(first_bit << index, 0));
            for first in [0, 4] {
                write_row(layout.rows, [0, 1, 2, 3].map(|index| distance(first + index)));
                layout.rows += 1;
            }
        }
    }

    let mut header = [code; 4];
    header[row::POINT_SIZE] = outputs.get(&Output::PointSize).copied().unwrap_or(b.float(1.0));
    header[row::LAYER] = output(Output::Layer, Type::I32);
    header[row::VIEWPORT] = viewport;
    write_row(row::CLIP as u32, clip);
    write_row(row::SCREEN as u32, screen);
    write_row(row::HEADER as u32, header);
    layout
}

/// The screen row, and the outcode for all planes but the shader's own.
fn project<'b>(uniforms: Expr<'b>, viewport: Expr<'b>, clip: [Expr<'b>; 4]) -> ([Expr<'b>; 4], Expr<'b>) {
    let b = uniforms.builder();
    let start = viewport * size_of::<Viewport>() as u32 + offset_of!(Uniforms, viewports) as u32;
    let setting = |offset: usize, axis: usize| uniforms.read(start + (offset + 4 * axis) as u32, Type::F32);
    let [x, y, z, w] = clip;
    let inverse_w = b.float(1.0) / w;
    let window: [Expr<'b>; 3] = from_fn(|axis| {
        // Depth is divided exactly, so that a primitive on the far plane stays on it.
        let normalized = if axis == 2 { z / w } else { clip[axis] * inverse_w };
        normalized.mul_add(setting(offset_of!(Viewport, scale), axis), setting(offset_of!(Viewport, offset), axis))
    });
    let snap = |pixels: Expr<'b>| (pixels * SUBPIXELS as f32).round_even() / SUBPIXELS as f32;
    let in_band = |axis: usize| {
        setting(offset_of!(Viewport, guard_min), axis).le(window[axis])
            & window[axis].le(setting(offset_of!(Viewport, guard_max), axis))
    };
    let if_clipping_depth = |bit| field!(uniforms, Uniforms.depth_clip) * bit;
    let tests = [
        (x.lt(-w), b.int(1)),
        (x.gt(w), b.int(2)),
        (y.lt(-w), b.int(4)),
        (y.gt(w), b.int(8)),
        (z.lt(w * field!(uniforms, Uniforms.near_plane)), if_clipping_depth(outcode::NEAR)),
        (z.gt(w), if_clipping_depth(outcode::FAR)),
        (w.lt(outcode::MIN_W), b.int(outcode::BEHIND_EYE)),
        (!(in_band(0) & in_band(1)), b.int(outcode::GUARD_BAND)),
    ];
    let code = tests.into_iter().fold(b.int(0), |code, (is_outside, bit)| code | is_outside.select(bit, 0));
    ([snap(window[0]), snap(window[1]), window[2], inverse_w], code)
}
