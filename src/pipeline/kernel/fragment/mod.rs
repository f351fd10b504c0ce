//! The fragment kernel: one loop from coverage to colour, over a tile that stays in cache.

mod advanced_blend;
mod blend;
mod color;
mod depth_stencil;
mod inputs;
mod output;
mod quads;
mod shader;
mod triangle;

use std::cell::Cell;
use std::mem::offset_of;

pub use quads::Form;
use serde::{Deserialize, Serialize};

use self::depth_stencil::DepthStencil;
use self::inputs::{Fragment, Pixel, sample_location};
use self::output::ColorWrite;
use self::quads::Quads;
use self::shader::Shaded;
pub use self::shader::{Shader, Summary, build_body};
use self::triangle::Triangle;
use super::params::{FragmentParams, Tally};
use super::{Uniforms, field, setting};
use crate::ir::{Builder, Expr, Function, Memory, Type, Width};
use crate::pipeline::{FragmentState, Setting};
use crate::shader::{Error, Output, Outputs, Slot};

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Interface {
    pub samples: u32,
    /// A bit for each location that the shader reads.
    pub locations: u32,
    /// A bit for each word of the varyings that is not interpolated, and for each that ignores perspective.
    pub flat_words: u128,
    pub linear_words: u128,
    /// A bit for each colour attachment that it may write.
    pub colors: u32,
    /// No vector may have two fragments of one pixel, even if they cover different samples.
    pub interlocks: bool,
    /// The kernel applies the sample mask, after the depth test. Otherwise the rasterizer does.
    pub masks_samples: bool,
    /// Set if the kernel is the shader alone.
    pub body: Option<Summary>,
}

#[derive(Clone, Copy)]
struct Sample<'b> {
    index: Expr<'b>,
    /// Within the pixel.
    location: [Expr<'b>; 2],
    covered: Expr<'b>,
}

pub fn build(
    shader: Option<Shader<'_>>,
    state: &FragmentState,
    form: Form,
    stage: &mut crate::pipeline::Interface,
) -> Result<Function, Error> {
    let builder = Builder::new(stage.lanes);
    let b = &builder;
    let info = shader.map(Shader::summary).unwrap_or_default();
    let interface = Cell::new(Interface {
        samples: state.samples,
        interlocks: info.interlocks,
        masks_samples: info.post_depth_coverage,
        ..Interface::default()
    });
    Quads::for_each(b, form, |quads| {
        let triangle = Triangle::new(quads);
        let tests = DepthStencil { quads, state };
        let kernel =
            Kernel { shader, info, state, interface: &interface, quads, bias: tests.bias(&triangle), triangle, tests };
        let sample = |index| Sample {
            index,
            location: sample_location(&quads, state.samples, index),
            covered: quads.covers(index),
        };
        if state.samples > 1 && shader.is_some() && (state.sample_shading || info.runs_per_sample) {
            b.count(b.int(0), b.int(state.samples), 1, |index| kernel.invoke(&[sample(index)], sample(index).location))
        } else {
            let samples: Vec<_> = (0..state.samples).map(|index| sample(b.int(index))).collect();
            kernel.invoke(&samples, [b.float(0.5); 2])
        }
    })?;
    (stage.fragment, stage.input_locations) = (interface.get(), interface.get().locations);
    Ok(builder.finish())
}

struct Kernel<'a, 'b> {
    shader: Option<Shader<'a>>,
    info: Summary,
    state: &'a FragmentState,
    interface: &'a Cell<Interface>,
    quads: Quads<'b>,
    triangle: Triangle<'b>,
    tests: DepthStencil<'a, 'b>,
    bias: Option<Expr<'b>>,
}

impl<'b> Kernel<'_, 'b> {
    /// Runs the shader once, at `point` of the pixel, for `rasterized`.
    fn invoke(&self, rasterized: &[Sample<'b>], point: [Expr<'b>; 2]) -> Result<(), Error> {
        let (b, info) = (self.quads.builder(), self.info);
        let changes_tests = info.changes_tests;
        let changes_coverage = info.changes_coverage || self.state.alpha_to_coverage != Setting::Static(false);
        let tests_early = info.early_fragment_tests || !changes_tests && !changes_coverage;
        let mut samples = rasterized.to_vec();
        if tests_early {
            self.test(&mut samples, &Outputs::new(), true);
        } else if !changes_tests && !self.state.stencil_test {
            // The shader can only take coverage away, so what fails now need not be shaded.
            self.test(&mut samples, &Outputs::new(), false);
        }
        let Some(shader) = self.shader else {
            if !tests_early {
                self.test(&mut samples, &Outputs::new(), true);
            }
            return Ok(());
        };

        let covered = samples.iter().fold(b.bool(false), |any, sample| any | sample.covered);
        b.when(covered.ballot().differs(0), || {
            self.tally(offset_of!(Tally, invocations), || covered.select(1, 0));
            let visible = if info.post_depth_coverage { &samples } else { rasterized };
            let pixel = Pixel::new(point, self.depth(point), rasterized, visible);
            let fragment = Fragment::new(self.quads, &self.triangle, pixel, self.interface);
            let Shaded { alive, outputs } = shader.run(self.quads, &fragment, covered)?;
            let line_coverage = self.line_coverage(&fragment);
            if changes_coverage {
                samples.iter_mut().for_each(|sample| sample.covered = self.shaded_coverage(sample, alive, &outputs));
            }
            if !tests_early {
                self.test(&mut samples, &outputs, true);
            }
            self.write_colors(&samples, &outputs, line_coverage);
            Ok(())
        })
    }

    fn depth(&self, point: [Expr<'b>; 2]) -> Expr<'b> {
        let depth = self.triangle.depth(point);
        self.bias.map_or(depth, |bias| depth + bias)
    }

    /// Takes the samples that fail out of the coverage. Only a test with `update` changes attachments and queries.
    fn test(&self, samples: &mut [Sample<'b>], outputs: &Outputs<'b>, update: bool) {
        for sample in &mut *samples {
            let depth =
                outputs.get(&Output::FragDepth).map_or_else(|| self.depth(sample.location), |depth| depth.as_float());
            sample.covered = self.tests.test(sample, depth, outputs.get(&Output::FragStencil).copied(), update);
            if self.info.post_depth_coverage {
                let mask = field!(self.quads.uniforms(), Uniforms.sample_mask);
                sample.covered = sample.covered & (mask >> sample.index & 1).differs(0);
            }
        }
        if update {
            let none = self.quads.builder().int(0);
            let passed = || samples.iter().fold(none, |count, sample| count + sample.covered.select(1, 0));
            self.tally(offset_of!(Tally, samples_passed), passed);
        }
    }

    /// Adds to a field of the [`Tally`], while a query is active.
    fn tally(&self, counter: usize, amount: impl FnOnce() -> Expr<'b>) {
        let (b, params) = (self.quads.builder(), self.quads.params);
        b.when(field!(params, FragmentParams.counts).differs(0), || {
            let counters = field!(params, FragmentParams.tally).offset(counter as u32).at(b.lane_index() * 4);
            let before = b.load(counters, Width::Words(1), Type::I32, Memory::Mutable)[0];
            b.store(counters, Width::Words(1), &[before + amount()]);
        });
    }

    /// What alpha is multiplied by. `None` if lines are never smooth.
    fn line_coverage(&self, fragment: &Fragment<'_, 'b>) -> Option<Expr<'b>> {
        let b = self.quads.builder();
        self.state.smooth_lines.then(|| {
            let coverage = b.var_with(1.0);
            let is_smooth = field!(self.quads.uniforms(), Uniforms.smooth_lines).differs(0);
            b.when(is_smooth, || b.set(coverage, fragment.line_coverage()));
            b.get(coverage)
        })
    }

    fn shaded_coverage(&self, sample: &Sample<'b>, alive: Expr<'b>, outputs: &Outputs<'b>) -> Expr<'b> {
        let mut covered = sample.covered & alive;
        if let Some(mask) = outputs.get(&Output::SampleMask) {
            covered = covered & (mask.as_int() >> sample.index & 1).differs(0);
        }
        let alpha = outputs.get(&Output::Slot(Slot { location: 0, component: 3 }));
        if let Some(alpha) = alpha {
            let switch =
                setting(self.state.alpha_to_coverage, field!(self.quads.uniforms(), Uniforms.alpha_to_coverage));
            let threshold = (sample.index.signed_to_float() + 0.5) / self.state.samples as f32;
            covered = covered & (switch.equals(0) | alpha.as_float().gt(threshold));
        }
        covered
    }

    /// An attachment for which the shader has no output stays as it is.
    fn write_colors(&self, samples: &[Sample<'b>], outputs: &Outputs<'b>, line_coverage: Option<Expr<'b>>) {
        let (b, uniforms) = (self.quads.builder(), self.quads.uniforms());
        let alpha_to_one = setting(self.state.alpha_to_one, field!(uniforms, Uniforms.alpha_to_one)).differs(0);
        for (location, target) in (0..).zip(&self.state.colors) {
            let slot = |component| Output::Slot(Slot { location, component });
            let is_written = (0..4).any(|component| outputs.contains_key(&slot(component)));
            let Some(target) = target.filter(|target| is_written && target.write_mask != Setting::Static(0)) else {
                continue;
            };
            let color = |output: &dyn Fn(u32) -> Output| {
                let mut color =
                    [0, 1, 2, 3].map(|component| outputs.get(&output(component)).copied().unwrap_or(b.float(0.0)));
                if !target.format.is_integer() {
                    let alpha = alpha_to_one.select(1.0, color[3].as_float());
                    color[3] = line_coverage.map_or(alpha, |coverage| alpha * coverage);
                }
                color
            };
            let logic_op = setting(self.state.logic_op, field!(uniforms, Uniforms.logic_op));
            let write = ColorWrite {
                location,
                target,
                logic_op,
                source: color(&slot),
                second_source: color(&Output::SecondColor),
            };
            samples.iter().for_each(|sample| write.emit(&self.quads, sample));
            self.interface.update(|interface| Interface { colors: interface.colors | 1 << location, ..interface });
        }
    }
}
