//! Runs a primary command buffer.

mod draws;
mod equipment;
mod passes;
mod upsampler;

use std::sync::Arc;

use ash::prelude::VkResult;
use ash::vk;

pub use self::equipment::{Equipment, Shared};
use self::upsampler::Upsampler;
use super::active_queries::ActiveQueries;
use super::memory::read_words;
use super::watchdog::Watchdog;
use super::{BindPoint, Command, FOREVER, FeedbackSpans, Monitor, QueryRange, Recording, TraceCall};
use crate::compute::Dispatcher;
use crate::pipeline::{Executable, GraphicsProgram, Linker, Locations, RayPipeline};
use crate::raster::{Counter, DrawState, Feedback, Indices, Renderer, Targets};
use crate::rays::{Launch, Tracer};
use crate::resource::{Bindings, DESCRIPTOR_BYTES, MAX_PUSH_CONSTANT_BYTES, MAX_SETS, Span};
use crate::transfer::{self, BoundBlocks};
use crate::workers::Workers;

const NO_BINDINGS: Bindings = Bindings {
    sets: [0; MAX_SETS],
    dynamic_offsets: [0; MAX_SETS],
    heap_bytes: [0; 2],
    push_constants: [0; MAX_PUSH_CONSTANT_BYTES],
};

pub struct Executor<'a> {
    renderer: &'a mut Renderer,
    linker: &'a mut Linker,
    upsampler: &'a mut Upsampler,
    dispatcher: &'a Dispatcher,
    tracer: &'a Tracer,
    workers: &'a Workers,
    monitor: &'a Monitor,
    bound_blocks: &'a BoundBlocks,
    watchdog: Option<&'a Watchdog>,
    /// By bind point.
    pipeline_names: [Option<Arc<str>>; BindPoint::ALL.len()],
    /// Conditional rendering is on, and its condition is false.
    is_skipping: bool,
    /// From the first graphics pipeline on.
    graphics: Option<DrawState>,
    /// Until then.
    early_graphics_bindings: Bindings,
    /// The bound program, if it needs linking. The one in `graphics` is then the result, unless that is stale.
    unlinked: Option<Arc<GraphicsProgram>>,
    link_is_stale: bool,
    indices: Indices,
    compute: Option<Arc<Executable>>,
    compute_bindings: Bindings,
    rays: Option<Arc<RayPipeline>>,
    ray_bindings: Bindings,
    pass: Option<Targets>,
    locations: Locations,
    queries: ActiveQueries,
    feedback_buffers: FeedbackSpans,
    feedback: Option<Arc<Feedback>>,
}

impl<'a> Executor<'a> {
    pub fn new(equipment: &'a mut Equipment, shared: &'a Shared, watchdog: Option<&'a Watchdog>) -> Self {
        let (Equipment { renderer, linker, dispatcher, tracer, upsampler }, Shared { monitor, workers, bound_blocks }) =
            (equipment, shared);
        Self {
            renderer,
            linker,
            upsampler,
            unlinked: None,
            link_is_stale: false,
            dispatcher,
            tracer,
            workers,
            monitor,
            bound_blocks,
            watchdog,
            pipeline_names: Default::default(),
            is_skipping: false,
            graphics: None,
            early_graphics_bindings: NO_BINDINGS,
            indices: Indices { buffer: Span::default(), bytes: 4, vertex_offset: 0 },
            compute: None,
            compute_bindings: NO_BINDINGS,
            rays: None,
            ray_bindings: NO_BINDINGS,
            pass: None,
            locations: Locations::default(),
            queries: ActiveQueries::default(),
            feedback_buffers: FeedbackSpans::default(),
            feedback: None,
        }
    }

    /// Fails only if the device is lost.
    pub fn run(&mut self, recording: &Recording) -> VkResult<()> {
        recording.commands.iter().try_for_each(|command| self.run_command(command, recording))
    }

    fn run_command(&mut self, command: &Command, recording: &Recording) -> VkResult<()> {
        match command {
            Command::Draw(_)
            | Command::DrawIndirect(_)
            | Command::DrawCounted(_)
            | Command::DrawMeshes(_)
            | Command::Dispatch { .. }
            | Command::DispatchIndirect(_)
            | Command::Generate(_)
            | Command::ClearAttachment(_)
                if self.is_skipping => {}
            Command::Graphics { program, dynamic, vertex_buffers } => {
                let bindings = self.graphics.take().map(|old| old.bindings);
                self.graphics = Some(DrawState {
                    program: program.clone(),
                    dynamic: dynamic.clone(),
                    vertex_buffers: vertex_buffers.clone(),
                    bindings: bindings.unwrap_or_else(|| Arc::new(self.early_graphics_bindings.clone())),
                    counters: self.queries.counters.clone(),
                    feedback: self.feedback.clone(),
                });
                self.set_program(program, dynamic);
            }
            Command::Compute(shader) => self.compute = Some(shader.clone()),
            Command::Rays(pipeline) => self.rays = Some(pipeline.clone()),
            Command::Trace(call) => self.trace(call),
            &Command::IndexBuffer { buffer, bytes } => self.indices = Indices { buffer, bytes, vertex_offset: 0 },
            &Command::DescriptorSet { point, index, address, first_dynamic_offset } => {
                let (bindings, offsets) = (self.bindings(point), &recording.dynamic_offsets[first_dynamic_offset..]);
                bindings.sets[index as usize] = address;
                bindings.dynamic_offsets[index as usize] = offsets.as_ptr().expose_provenance();
            }
            &Command::Heap { index, memory } => self.bind_heap(index as usize, memory),
            Command::PushConstants { stages, offset, bytes } => {
                self.push_constants(*stages, *offset as usize, &recording.constants[bytes.clone()]);
            }
            Command::Draw(call) => self.draw(call),
            Command::DrawCounted(draw) => self.draw_counted(draw),
            &Command::DrawMeshes(counts) => self.draw_meshes(counts, 0),
            &Command::FeedbackBuffer { index, buffer } => self.feedback_buffers[index as usize] = buffer,
            Command::BeginFeedback(counters) => self.begin_feedback(counters),
            Command::EndFeedback(counters) => self.end_feedback(counters),
            Command::DrawIndirect(draw) => self.draw_indirect(draw),
            &Command::Dispatch { base, count } => self.dispatch(base, count),
            &Command::DispatchIndirect(count) => self.dispatch([0; 3], read_words(count).unwrap_or_default()),
            Command::BeginRendering(targets) => self.begin_rendering(Targets::clone(targets))?,
            Command::ClearAttachment(clear) => self.clear(clear),
            &Command::SetLocations(locations) => self.set_locations(locations),
            Command::EndRendering => self.end_rendering(),
            Command::Barrier => {
                self.renderer.barrier();
                self.bound_blocks.settle_aliases(self.workers);
                self.queries.complete(self.monitor);
            }
            Command::SetEvent(event) => {
                self.finish_draws();
                self.monitor.signal(&[event.when_set()]);
            }
            Command::ResetEvent(event) => event.reset(),
            Command::WaitEvent(event) => {
                // The host may be waiting for an earlier query before it sets the event.
                self.finish_draws();
                self.monitor.wait(FOREVER, || event.is_set())?;
                self.bound_blocks.settle_aliases(self.workers);
            }
            Command::BeginQuery { query, stream } => {
                self.queries.begin(query, *stream);
                self.update_observers();
            }
            Command::EndQuery(query) => self.end_query(query),
            Command::WriteTimestamp(query) => {
                self.end_query(query);
                self.finish_draws();
            }
            Command::Measure(measure) => self.monitor.update(|| measure.0.complete_with(|_| measure.1())),
            Command::ResetQueries(queries) => queries.reset(),
            Command::CopyQueries(copy) => {
                let &(ref queries, target, stride, flags) = &**copy;
                let write = |offset, bytes: &[u8]| transfer::update_buffer(target.skip(offset), bytes);
                queries.results(self.monitor, flags, stride, write)?;
            }
            &Command::BeginCondition { word, inverted } => {
                self.is_skipping = (read_words(word) == Some([0])) != inverted
            }
            Command::EndCondition => self.is_skipping = false,
            Command::PipelineName(point, name) => self.pipeline_names[*point as usize] = Some(name.clone()),
            Command::Secondary(recording) => self.run(recording)?,
            Command::Generate(generate) => generate().map_or(Ok(()), |recording| self.run(&recording))?,
            Command::Task(task) => task(self.workers),
        }
        Ok(())
    }

    fn bindings(&mut self, point: BindPoint) -> &mut Bindings {
        match (point, &mut self.graphics) {
            (BindPoint::Compute, _) => &mut self.compute_bindings,
            (BindPoint::Rays, _) => &mut self.ray_bindings,
            (BindPoint::Graphics, Some(state)) => Arc::make_mut(&mut state.bindings),
            (BindPoint::Graphics, None) => &mut self.early_graphics_bindings,
        }
    }

    fn bind_heap(&mut self, index: usize, memory: Span) {
        for point in BindPoint::ALL {
            let bindings = self.bindings(point);
            bindings.sets[index] = memory.address.saturating_sub(DESCRIPTOR_BYTES as usize);
            bindings.heap_bytes[index] = memory.size.min(1 << 30) as u32;
        }
    }

    fn push_constants(&mut self, stages: vk::ShaderStageFlags, offset: usize, bytes: &[u8]) {
        for point in BindPoint::ALL {
            if stages.intersects(point.stages()) {
                self.bindings(point).push_constants[offset..][..bytes.len()].copy_from_slice(bytes);
            }
        }
    }

    fn dispatch(&self, base: [u32; 3], count: [u32; 3]) {
        if let Some(shader) = self.compute.as_ref().filter(|_| !count.contains(&0)) {
            self.report_running(BindPoint::Compute);
            self.dispatcher.dispatch(self.workers, shader, &self.compute_bindings, base, count);
            self.report_done();
            if let Some(counters) = &self.queries.counters {
                let invocations = count
                    .map(u64::from)
                    .into_iter()
                    .fold(shader.interface.compute.invocations.into(), u64::wrapping_mul);
                counters.add(Counter::COMPUTE_INVOCATIONS, invocations);
            }
        }
    }

    fn trace(&self, call: &TraceCall) {
        if let Some((pipeline, (tables, size))) = self.rays.as_ref().zip(call.parameters()) {
            self.report_running(BindPoint::Rays);
            self.tracer.trace(self.workers, &Launch { pipeline, bindings: &self.ray_bindings, tables, size });
            self.report_done();
        }
    }

    fn report_running(&self, point: BindPoint) {
        if let Some((watchdog, name)) = self.watchdog.zip(self.pipeline_names[point as usize].as_ref()) {
            watchdog.running(name);
        }
    }

    fn report_done(&self) {
        self.watchdog.inspect(|watchdog| watchdog.done());
    }

    /// Has the draws from here on count and capture as the commands so far ask.
    fn update_observers(&mut self) {
        if let Some(state) = &mut self.graphics {
            (state.counters, state.feedback) = (self.queries.counters.clone(), self.feedback.clone());
        }
    }

    /// Draws wait for the end of their pass, unless a command shows that they have run.
    fn finish_draws(&mut self) {
        self.renderer.finish_draws();
        self.report_done();
        self.queries.complete(self.monitor);
    }

    /// Inside a pass the result waits until the draws finish, so that a query does not split it.
    fn end_query(&mut self, query: &QueryRange) {
        self.queries.end(query.for_views(self.pass.as_ref().map_or(0, |pass| pass.view_mask)));
        self.update_observers();
        if self.pass.is_none() {
            self.queries.complete(self.monitor);
        }
    }
}
