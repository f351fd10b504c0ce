//! The shader in the middle of a fragment kernel: built in place, or called in a kernel of its own, the **body**.
//!
//! Both ways hand the shader the same [`Pixel`] and take the same outputs, so they give the same bits.

use std::cell::Cell;
use std::mem::offset_of;

use serde::{Deserialize, Serialize};

use super::Interface;
use super::inputs::{Fragment, Pixel};
use super::quads::Quads;
use super::triangle::Triangle;
use crate::codegen::Line;
use crate::ir::{Address, Builder, Call, Expr, Function, Memory, Type, Width};
use crate::pipeline::MAX_COLOR_ATTACHMENTS;
use crate::pipeline::kernel::params::{Exchange, FragmentParams};
use crate::pipeline::kernel::{environment, field};
use crate::shader::{self, Environment, Info, Output, Outputs, Program, Slot};

/// All that the fixed function has to know of a shader. The fields are those of [`Info`], or say what they imply.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Summary {
    /// Running it or not makes a difference beyond colours, or it decides what is tested.
    pub changes_tests: bool,
    pub changes_coverage: bool,
    pub early_fragment_tests: bool,
    pub post_depth_coverage: bool,
    pub interlocks: bool,
    pub runs_per_sample: bool,
    /// Of a body: a bit for each of [`all_outputs`] that it writes.
    written: u64,
}

impl Summary {
    fn of(info: &Info) -> Self {
        Self {
            changes_tests: info.writes_depth || info.writes_stencil || info.writes_memory,
            changes_coverage: info.discards || info.writes_sample_mask,
            early_fragment_tests: info.early_fragment_tests,
            post_depth_coverage: info.post_depth_coverage,
            interlocks: info.interlocks,
            runs_per_sample: info.runs_per_sample,
            written: 0,
        }
    }
}

#[derive(Clone, Copy)]
pub enum Shader<'a> {
    Inline(&'a Program),
    Called(Summary),
}

/// What a shader leaves.
pub struct Shaded<'b> {
    pub alive: Expr<'b>,
    pub outputs: Outputs<'b>,
}

impl Shader<'_> {
    pub fn summary(self) -> Summary {
        match self {
            Self::Inline(program) => Summary::of(&program.info),
            Self::Called(summary) => summary,
        }
    }

    /// All lanes must be active. Those that are not `covered` are helpers.
    pub(super) fn run<'b>(
        self,
        quads: Quads<'b>,
        fragment: &Fragment<'_, 'b>,
        covered: Expr<'b>,
    ) -> Result<Shaded<'b>, shader::Error> {
        match self {
            Self::Inline(program) => emit(program, fragment, covered),
            Self::Called(summary) => Ok(call_body(summary, quads, fragment.pixel, covered)),
        }
    }
}

fn emit<'b>(program: &Program, fragment: &Fragment<'_, 'b>, covered: Expr<'b>) -> Result<Shaded<'b>, shader::Error> {
    let b = covered.builder();
    let alive = b.var_with(covered);
    let kept = b.when_needed(any_in_quad(covered), || {
        let outputs = program.emit(b, &Environment { alive: Some(alive), ..environment(b, fragment) })?;
        let keep = |(output, value): (Output, Expr<'b>)| (output, b.var_with(value));
        Ok::<Vec<_>, shader::Error>(outputs.into_iter().map(keep).collect())
    })?;
    Ok(Shaded { alive: b.get(alive), outputs: kept.into_iter().map(|(output, var)| (output, b.get(var))).collect() })
}

/// True in all four lanes of each quad in which `condition` holds somewhere.
fn any_in_quad(condition: Expr<'_>) -> Expr<'_> {
    // Adding 7 to the low three bits of a nibble carries into the fourth unless they are zero.
    let lanes = condition.ballot();
    let tops = (((lanes & 0x7777_7777) + 0x7777_7777) | lanes) & 0x8888_8888u32;
    (tops * 2 - (tops >> 3)).lane_bit()
}

/// In the order of [`Exchange::outputs`].
fn all_outputs() -> impl Iterator<Item = Output> {
    let slots = (0..4 * MAX_COLOR_ATTACHMENTS as u32).map(|word| Slot { location: word / 4, component: word % 4 });
    let others = [Output::FragDepth, Output::FragStencil, Output::SampleMask];
    slots.map(Output::Slot).chain((0..4).map(Output::SecondColor)).chain(others)
}

/// The lanes' words in the line `index` of a field of the [`Exchange`].
fn line(b: &Builder, field: usize, index: usize) -> Address<'_> {
    let start = field + index * size_of::<Line>();
    field!(b.params(), FragmentParams.exchange).offset(start as u32).at(b.lane_index() * 4)
}

fn call_body<'b>(summary: Summary, quads: Quads<'b>, pixel: Pixel<'b>, covered: Expr<'b>) -> Shaded<'b> {
    let (b, params) = (quads.builder(), quads.params);
    let store = |address, word| b.store(address, Width::Words(1), &[word]);
    store(field!(params, FragmentParams.exchange).at(offset_of!(Exchange, quad) as u32), quads.index);
    store(line(b, offset_of!(Exchange, alive), 0), covered.select(1, 0));
    let Pixel { point: [x, y], centroid: [centroid_x, centroid_y], depth, sample_id, sample_mask } = pixel;
    for (index, word) in [x, y, centroid_x, centroid_y, depth, sample_id, sample_mask].into_iter().enumerate() {
        store(line(b, offset_of!(Exchange, pixel), index), word);
    }
    b.call(&Call {
        target: field!(params, FragmentParams.run_body),
        pointers: [field!(params, FragmentParams.body), params],
        immediate: 0,
        guard: b.bool(true),
        inputs: &[],
        results: &[],
        pure: false,
    });
    let load = |address, ty| b.load(address, Width::Words(1), ty, Memory::Mutable)[0];
    let written = all_outputs().enumerate().filter(|(index, _)| summary.written >> index & 1 != 0);
    let outputs =
        written.map(|(index, output)| (output, load(line(b, offset_of!(Exchange, outputs), index), Type::F32)));
    Shaded { alive: load(line(b, offset_of!(Exchange, alive), 0), Type::I32).differs(0), outputs: outputs.collect() }
}

/// The kernel that [`Shader::Called`] calls. It has the caller's parameters, and shades one vector.
pub fn build_body(program: &Program, stage: &mut crate::pipeline::Interface) -> Result<Function, shader::Error> {
    let builder = Builder::new(stage.lanes);
    let b = &builder;
    let quads = Quads::packed_from(field!(field!(b.params(), FragmentParams.exchange), Exchange.quad));
    let load = |address, ty| b.load(address, Width::Words(1), ty, Memory::Mutable)[0];
    let [x, y, centroid_x, centroid_y, depth] =
        [0, 1, 2, 3, 4].map(|index| load(line(b, offset_of!(Exchange, pixel), index), Type::F32));
    let [sample_id, sample_mask] = [5, 6].map(|index| load(line(b, offset_of!(Exchange, pixel), index), Type::I32));
    let pixel = Pixel { point: [x, y], centroid: [centroid_x, centroid_y], depth, sample_id, sample_mask };
    let (triangle, interface) = (Triangle::new(quads), Cell::new(Interface::default()));

    let alive_line = line(b, offset_of!(Exchange, alive), 0);
    let covered = load(alive_line, Type::I32).differs(0);
    let Shaded { alive, outputs } = emit(program, &Fragment::new(quads, &triangle, pixel, &interface), covered)?;
    b.store(alive_line, Width::Words(1), &[alive.select(1, 0)]);
    let mut summary = Summary::of(&program.info);
    for (index, &value) in all_outputs().enumerate().filter_map(|(index, output)| Some((index, outputs.get(&output)?)))
    {
        b.store(line(b, offset_of!(Exchange, outputs), index), Width::Words(1), &[value]);
        summary.written |= 1 << index;
    }
    stage.fragment = Interface { body: Some(summary), ..interface.get() };
    stage.input_locations = stage.fragment.locations;
    Ok(builder.finish())
}
