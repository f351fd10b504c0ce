//! A command buffer while it records.

use std::mem;
use std::sync::Arc;

use ash::vk;
use smallvec::SmallVec;

use super::{BindPoint, Command, PassInstance, Recording};
use crate::abi::Isa;
use crate::bvh::Registry;
use crate::error::{Error, Result};
use crate::log::Log;
use crate::pipeline::{
    DynamicState, Executable, GraphicsPipeline, GraphicsProgram, MAX_VERTEX_BINDINGS, Output, Pipeline, StageState,
};
use crate::raster::Targets;
use crate::resource::{DESCRIPTOR_BYTES, DescriptorSet, MAX_SETS, PipelineLayout, Span};
use crate::shader::Stage;
use crate::workers::Workers;

/// `maxDescriptorBufferBindings`.
pub const MAX_DESCRIPTOR_BUFFERS: usize = 4 * MAX_SETS;

/// What recording has to know of the device.
#[derive(Clone)]
pub struct Settings {
    pub log: Log,
    pub isa: Isa,
    /// The watchdog needs the names of pipelines.
    pub has_watchdog: bool,
    /// Shaders may read the attachments of dynamic rendering, as input attachments or in a feedback loop.
    pub has_local_read: bool,
    pub depth_is_unrestricted: bool,
    pub structures: Arc<Registry>,
}

pub struct CommandBuffer {
    settings: Settings,
    open: Recording,
    /// What the last `end` produced. Submissions share it.
    finished: Option<Arc<Recording>>,
    state: State,
}

/// What is forgotten when recording starts over.
#[derive(Default)]
struct State {
    failure: Option<Error>,
    pipeline: Option<Arc<GraphicsPipeline>>,
    /// The graphics shader objects, which stand in while there is no pipeline.
    shaders: SmallVec<[(Stage, Arc<Executable>); 4]>,
    /// That of either, until they change.
    program: Option<Arc<GraphicsProgram>>,
    /// Only what commands have set: a pipeline's own state goes on top at each draw.
    dynamic: DynamicState,
    /// The two together, until either changes.
    combined: Option<Arc<DynamicState>>,
    vertex_buffers: Arc<[Span; MAX_VERTEX_BINDINGS]>,
    /// The queue will have all of the above when it gets here.
    graphics_is_recorded: bool,
    pass: Option<PassInstance>,
    /// The address of each that is bound.
    descriptor_buffers: [usize; MAX_DESCRIPTOR_BUFFERS],
    /// The latest, by bind point and set number.
    pushed_sets: [[Option<Arc<DescriptorSet>>; MAX_SETS]; BindPoint::ALL.len()],
}

impl CommandBuffer {
    pub fn new(settings: Settings) -> Self {
        Self { settings, open: Recording::default(), finished: None, state: State::default() }
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Keeps the memory for the next recording, unless told to release it.
    pub fn reset(&mut self, release_memory: bool) {
        if let Some(finished) = self.finished.take().and_then(Arc::into_inner) {
            self.open = finished;
        }
        if release_memory {
            self.open = Recording::default();
        }
        self.open.clear();
        self.state = State::default();
    }

    /// Gives the first error since recording began, in which case there is nothing to submit.
    pub fn end(&mut self) -> Result {
        self.state.failure.take().map_or(Ok(()), Err)?;
        self.finished = Some(Arc::new(mem::take(&mut self.open)));
        Ok(())
    }

    pub fn recording(&self) -> Option<Arc<Recording>> {
        self.finished.clone()
    }

    /// Commands return nothing, so their errors come out of `end`.
    pub fn fail(&mut self, error: Error) {
        self.state.failure.get_or_insert(error);
    }

    #[inline]
    pub fn push(&mut self, command: Command) {
        match self.open.commands.try_reserve(1) {
            Ok(()) => self.open.commands.push(command),
            Err(_) => self.fail(vk::Result::ERROR_OUT_OF_HOST_MEMORY.into()),
        }
    }

    /// For a command that needs no bound state. It runs on the queue's thread, once for each submission.
    pub fn push_task(&mut self, task: impl Fn(&Workers) + Send + Sync + 'static) {
        self.push(Command::Task(Box::new(task)));
    }

    /// Records a draw, after whatever state has changed since the last one.
    #[inline]
    pub fn push_draw(&mut self, draw: Command) {
        if !self.state.graphics_is_recorded {
            self.record_graphics_state();
        }
        self.push(draw);
    }

    fn record_graphics_state(&mut self) {
        let state = &mut self.state;
        if state.program.is_none() {
            let find = |wanted| state.shaders.iter().find(|(stage, _)| *stage == wanted).map(|(_, code)| code.clone());
            state.program = GraphicsProgram::new(find, Output::OfPass).map(Arc::new);
        }
        let Some(program) = state.program.clone() else { return };
        let dynamic = state.combined.get_or_insert_with(|| {
            let mut combined = state.dynamic.clone();
            combined.depth_is_unrestricted = self.settings.depth_is_unrestricted;
            state.pipeline.iter().for_each(|pipeline| pipeline.state.apply(&mut combined));
            Arc::new(combined)
        });
        let command =
            Command::Graphics { program, dynamic: dynamic.clone(), vertex_buffers: state.vertex_buffers.clone() };
        state.graphics_is_recorded = true;
        self.push(command);
    }

    /// `name` is asked for only if a watchdog could report it.
    pub fn bind_pipeline(&mut self, pipeline: &Pipeline, point: BindPoint, name: impl FnOnce() -> Arc<str>) {
        if self.settings.has_watchdog {
            self.push(Command::PipelineName(point, name()));
        }
        match pipeline {
            Pipeline::Compute(shader) => self.push(Command::Compute(shader.clone())),
            Pipeline::Rays(pipeline) => self.push(Command::Rays(pipeline.clone())),
            Pipeline::Graphics(new) if self.state.pipeline.as_ref().is_some_and(|old| Arc::ptr_eq(old, new)) => {}
            Pipeline::Graphics(new) => {
                self.dynamic_state();
                self.state.shaders.clear();
                (self.state.pipeline, self.state.program) = (Some(new.clone()), Some(new.program.clone()));
            }
        }
    }

    /// Binds a shader object, or with `None`, leaves the stage out. `name` is as for [`Self::bind_pipeline`].
    pub fn bind_shader(
        &mut self,
        stage: vk::ShaderStageFlags,
        shader: Option<&Arc<Executable>>,
        name: impl FnOnce() -> Arc<str>,
    ) {
        let Some(stage) = StageState::alone(stage).map(|state| state.stage()) else { return };
        if stage == Stage::Compute {
            let pipeline = shader.cloned().map(Pipeline::Compute);
            return pipeline.map_or((), |pipeline| self.bind_pipeline(&pipeline, BindPoint::Compute, name));
        }
        let bound = self.state.shaders.iter().find(|(other, _)| *other == stage).map(|(_, code)| Arc::as_ptr(code));
        if self.state.pipeline.is_none() && bound == shader.map(Arc::as_ptr) {
            return;
        }
        if self.settings.has_watchdog && shader.is_some() {
            self.push(Command::PipelineName(BindPoint::Graphics, name()));
        }
        self.dynamic_state();
        self.state.shaders.retain(|(other, _)| *other != stage);
        self.state.shaders.extend(shader.map(|shader| (stage, shader.clone())));
        (self.state.pipeline, self.state.program) = (None, None);
    }

    /// To be changed.
    pub fn dynamic_state(&mut self) -> &mut DynamicState {
        self.state.graphics_is_recorded = false;
        self.state.combined = None;
        &mut self.state.dynamic
    }

    pub fn bind_index_buffer(&mut self, buffer: Span, kind: vk::IndexType) {
        let bytes = match kind {
            vk::IndexType::UINT8_KHR => 1,
            vk::IndexType::UINT16 => 2,
            _ => 4,
        };
        self.push(Command::IndexBuffer { buffer, bytes });
    }

    pub fn bind_vertex_buffer(&mut self, binding: usize, buffer: Span) {
        if self.state.vertex_buffers[binding] != buffer {
            self.state.graphics_is_recorded = false;
            Arc::make_mut(&mut self.state.vertex_buffers)[binding] = buffer;
        }
    }

    /// Takes as many of `dynamic_offsets` as the set has dynamic buffers.
    pub fn bind_descriptor_set(
        &mut self,
        point: BindPoint,
        index: u32,
        set: &DescriptorSet,
        dynamic_offsets: impl Iterator<Item = u32>,
    ) {
        let (first_dynamic_offset, count) = (self.open.dynamic_offsets.len(), set.layout().dynamic_count());
        self.open.dynamic_offsets.extend(dynamic_offsets.chain(std::iter::repeat(0)).take(count as usize));
        self.push(Command::DescriptorSet { point, index, address: set.address(), first_dynamic_offset });
    }

    pub fn bind_descriptor_buffers(&mut self, addresses: impl Iterator<Item = usize>) {
        self.state.descriptor_buffers.iter_mut().zip(addresses).for_each(|(place, address)| *place = address);
    }

    /// Binds the set that lies at `offset` in one of the bound descriptor buffers.
    pub fn bind_raw_set(&mut self, point: BindPoint, index: u32, buffer: u32, offset: usize) {
        // Shaders count from a slot 0 that such a set lacks.
        let address =
            (self.state.descriptor_buffers[buffer as usize] + offset).saturating_sub(DESCRIPTOR_BYTES as usize);
        self.push(Command::DescriptorSet { point, index, address, first_dynamic_offset: 0 });
    }

    /// Binds a copy of the set that was pushed last, with the changes that `write` makes.
    pub fn push_descriptor_set(
        &mut self,
        point: BindPoint,
        layout: &PipelineLayout,
        index: u32,
        write: impl FnOnce(&DescriptorSet),
    ) {
        let Some(set_layout) = layout.set(index) else { return };
        let last = &mut self.state.pushed_sets[point as usize][index as usize];
        match DescriptorSet::new(set_layout.clone(), 0).map(Arc::new) {
            Ok(set) => {
                if let Some(last) = last {
                    set.inherit(last);
                }
                write(&set);
                *last = Some(set.clone());
                self.bind_descriptor_set(point, index, &set, std::iter::empty());
                self.open.pushed_sets.push(set);
            }
            Err(code) => self.fail(code.into()),
        }
    }

    #[inline]
    pub fn push_constants(&mut self, stages: vk::ShaderStageFlags, offset: u32, bytes: &[u8]) {
        let start = self.open.constants.len();
        self.open.constants.extend_from_slice(bytes);
        self.push(Command::PushConstants { stages, offset, bytes: start..start + bytes.len() });
    }

    /// Every barrier is a full one, so several in a row count once.
    pub fn barrier(&mut self) {
        if !matches!(self.open.commands.last(), Some(Command::Barrier)) {
            self.push(Command::Barrier);
        }
    }

    /// Holds the secondary's finished recording as it is now, whatever is recorded there later.
    pub fn execute(&mut self, secondary: &Self) {
        if let Some(recording) = secondary.recording() {
            self.push(Command::Secondary(recording));
            self.forget_what_the_queue_has();
        }
    }

    /// After commands from elsewhere, which may bind other things.
    pub(super) fn forget_what_the_queue_has(&mut self) {
        self.state.graphics_is_recorded = false;
    }

    /// An empty one whose draws start from what is bound here.
    pub(super) fn with_the_same_state(&self) -> Self {
        let State { pipeline, shaders, program, dynamic, combined, vertex_buffers, .. } = &self.state;
        let state = State {
            pipeline: pipeline.clone(),
            shaders: shaders.clone(),
            program: program.clone(),
            dynamic: dynamic.clone(),
            combined: combined.clone(),
            vertex_buffers: vertex_buffers.clone(),
            ..State::default()
        };
        Self { state, ..Self::new(self.settings.clone()) }
    }

    pub fn begin_rendering(&mut self, targets: Targets) {
        self.push(Command::BeginRendering(Box::new(targets)));
    }

    /// Begins the instance's next subpass, as dynamic rendering.
    pub fn begin_render_pass(&mut self, mut pass: PassInstance) {
        let (clears, targets) = pass.next_subpass();
        for clear in clears {
            self.begin_rendering(clear);
            self.push(Command::EndRendering);
        }
        self.begin_rendering(targets);
        self.state.pass = Some(pass);
    }

    pub fn next_subpass(&mut self) {
        if let Some(pass) = self.end_render_pass() {
            self.begin_render_pass(pass);
        }
    }

    /// Ends the subpass, and gives the instance back.
    pub fn end_render_pass(&mut self) -> Option<PassInstance> {
        self.push(Command::EndRendering);
        self.state.pass.take()
    }
}
