//! The vertex kernel: fetches attributes, runs the shader, projects, and writes a record for each vertex.

use std::array::from_fn;
use std::mem::offset_of;

use serde::{Deserialize, Serialize};

use super::fetch::{fetch, fetch_dynamic};
use super::params::{SUBPIXELS, VertexParams, outcode, row};
use super::{Uniforms, Viewport, environment, field};
use crate::ir::{Builder, Expr, Function, Type, Width};
use crate::pipeline::{MAX_VIEWPORTS, VertexState};
use crate::shader::{self, BuiltIn, Info, Inputs, Interpolation, Output, Outputs, Program, Slot};

pub const MAX_LOCATIONS: u32 = 32;
pub const MAX_DISTANCES: u32 = 8;

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Interface {
    /// A bit for each location that it writes.
    pub locations: u32,
    pub rows: u32,
    /// The first row of distances, or zero.
    pub distance_row: u32,
    pub writes_layer: bool,
    pub writes_viewport: bool,
}

struct Vertex<'b> {
    params: Expr<'b>,
    index: Expr<'b>,
    /// By location, unless they are dynamic.
    attributes: Option<Vec<(u32, [Expr<'b>; 4])>>,
}

pub fn build(program: &Program, state: &VertexState, lanes: u32) -> Result<(Function, Interface), shader::Error> {
    let builder = Builder::new(lanes);
    let b = &builder;
    let params = b.params();
    let count = field!(params, VertexParams.count);
    let interface = b.count(b.int(0), count, lanes, |first| {
        let position = first + b.lane_index();
        // Lanes of padding repeat a vertex, which only a store could tell.
        b.when(position.ult(count) | !program.info.writes_memory, || {
            let index = field!(params, VertexParams.indices).read(position * 4, Type::I32);
            let attributes =
                state.attributes.iter().map(|attribute| (attribute.location, fetch(params, attribute, index)));
            let vertex = Vertex { params, index, attributes: (!state.is_dynamic).then(|| attributes.collect()) };
            let outputs = program.emit(b, &environment(b, &vertex, None))?;
            Ok::<_, shader::Error>(write_record(params, position, &outputs, &program.info))
        })
    })?;
    Ok((builder.finish(), interface))
}

impl<'b> Inputs<'b> for Vertex<'b> {
    fn built_in(&self, built_in: BuiltIn) -> Expr<'b> {
        match built_in {
            BuiltIn::VertexIndex => self.index,
            BuiltIn::InstanceIndex => field!(self.params, VertexParams.instance),
            BuiltIn::BaseVertex => field!(self.params, VertexParams.base_vertex),
            BuiltIn::BaseInstance => field!(self.params, VertexParams.base_instance),
            BuiltIn::DrawIndex => field!(self.params, VertexParams.draw_index),
            BuiltIn::ViewIndex => field!(self.params, VertexParams.view),
            _ => self.params.builder().int(0),
        }
    }

    fn input(&self, slot: Slot, _: Interpolation<'b>) -> Expr<'b> {
        let Some(attributes) = &self.attributes else {
            return fetch_dynamic(self.params, slot.location % MAX_LOCATIONS, slot.component % 4, self.index);
        };
        let attribute = attributes.iter().find(|(location, _)| *location == slot.location);
        attribute.map_or(self.params.builder().int(0), |(_, components)| components[slot.component as usize % 4])
    }
}

fn write_record<'b>(params: Expr<'b>, position: Expr<'b>, outputs: &Outputs<'b>, info: &Info) -> Interface {
    let b = params.builder();
    let output = |output, ty| outputs.get(&output).map_or(b.constant(ty, 0), |value| value.cast(ty));
    let offset = position * field!(params, VertexParams.record_bytes);
    let write_row = |row: u32, words: [Expr<'b>; 4]| {
        let address = field!(params, VertexParams.records).offset(row * row::BYTES as u32).at(offset);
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
    let mut interface = Interface {
        locations,
        rows: row::VARYINGS as u32 + u32::BITS - locations.leading_zeros(),
        distance_row: 0,
        writes_layer: outputs.contains_key(&Output::Layer),
        writes_viewport: outputs.contains_key(&Output::ViewportIndex),
    };

    let clip = [0, 1, 2, 3].map(|axis| output(Output::Position(axis), Type::F32));
    let viewport = output(Output::ViewportIndex, Type::I32).umin(MAX_VIEWPORTS as u32 - 1);
    let (screen, mut code) = project(field!(params, VertexParams.uniforms), viewport, clip);
    let is_distance = |output: &Output| matches!(output, Output::ClipDistance(_) | Output::CullDistance(_));
    if info.clip_distances + info.cull_distances > 0 && outputs.keys().any(is_distance) {
        interface.distance_row = interface.rows;
        let kinds = [
            (Output::ClipDistance as fn(u32) -> Output, outcode::FIRST_CLIP_DISTANCE),
            (Output::CullDistance, outcode::FIRST_CULL_DISTANCE),
        ];
        for (kind, first_bit) in kinds {
            let distance = |index| output(kind(index), Type::F32);
            code = (0..MAX_DISTANCES)
                .fold(code, |code, index| code | distance(index).lt(0.0).select(first_bit << index, 0));
            for first in [0, 4] {
                write_row(interface.rows, [0, 1, 2, 3].map(|index| distance(first + index)));
                interface.rows += 1;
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
    interface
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
