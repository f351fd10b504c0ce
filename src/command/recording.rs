//! What a command buffer holds. Handles are already resolved, so running it needs no object of the application.

use std::ops::Range;
use std::sync::Arc;

use ash::vk;

use super::memory::read_words;
use super::{Aspect, ClearValue, QueryRange, Timeline, TraceCall};
use crate::pipeline::kernel::record::MAX_FEEDBACK_BUFFERS;
use crate::pipeline::{
    DynamicState, Executable, GraphicsProgram, Locations, MAX_VERTEX_BINDINGS, Pipeline, RAY_STAGES, RayPipeline,
};
use crate::raster::Targets;
use crate::resource::{DescriptorSet, Span};
use crate::workers::Workers;

#[derive(Default)]
pub struct Recording {
    pub(super) commands: Vec<Command>,
    /// The bytes of all push constants.
    pub(super) constants: Vec<u8>,
    /// Those of all bound sets. Shaders read them from here.
    pub(super) dynamic_offsets: Vec<u32>,
    /// Kept alive for the commands that bind them.
    pub(super) pushed_sets: Vec<Arc<DescriptorSet>>,
}

impl Recording {
    /// A recording of one command.
    pub fn of(command: Command) -> Arc<Self> {
        Arc::new(Self { commands: vec![command], ..Self::default() })
    }

    pub(super) fn clear(&mut self) {
        self.commands.clear();
        self.constants.clear();
        self.dynamic_offsets.clear();
        self.pushed_sets.clear();
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BindPoint {
    Graphics,
    Compute,
    Rays,
}

impl BindPoint {
    pub const ALL: [Self; 3] = [Self::Graphics, Self::Compute, Self::Rays];

    pub fn of(pipeline: &Pipeline) -> Self {
        match pipeline {
            Pipeline::Graphics(_) => Self::Graphics,
            Pipeline::Compute(_) => Self::Compute,
            Pipeline::Rays(_) => Self::Rays,
        }
    }

    pub fn stages(self) -> vk::ShaderStageFlags {
        match self {
            Self::Graphics => {
                vk::ShaderStageFlags::ALL_GRAPHICS | vk::ShaderStageFlags::TASK_EXT | vk::ShaderStageFlags::MESH_EXT
            }
            Self::Compute => vk::ShaderStageFlags::COMPUTE,
            Self::Rays => RAY_STAGES,
        }
    }
}

/// What is frequent lies in place, and the rest is boxed to keep this small.
pub enum Command {
    Graphics {
        program: Arc<GraphicsProgram>,
        dynamic: Arc<DynamicState>,
        vertex_buffers: Arc<[Span; MAX_VERTEX_BINDINGS]>,
    },
    Compute(Arc<Executable>),
    Rays(Arc<RayPipeline>),
    IndexBuffer {
        buffer: Span,
        bytes: u32,
    },
    DescriptorSet {
        point: BindPoint,
        index: u32,
        address: usize,
        first_dynamic_offset: usize,
    },
    /// For every bind point.
    Heap {
        index: u32,
        memory: Span,
    },
    PushConstants {
        stages: vk::ShaderStageFlags,
        offset: u32,
        bytes: Range<usize>,
    },
    Draw(DrawCall),
    DrawIndirect(Box<IndirectDraw>),
    DrawCounted(Box<CountedDraw>),
    DrawMeshes([u32; 3]),
    FeedbackBuffer {
        index: u32,
        buffer: Span,
    },
    /// Both take the counters from which feedback goes on, or in which it leaves its progress.
    BeginFeedback(Box<FeedbackSpans>),
    EndFeedback(Box<FeedbackSpans>),
    Dispatch {
        base: [u32; 3],
        count: [u32; 3],
    },
    DispatchIndirect(Span),
    Trace(Box<TraceCall>),
    BeginRendering(Box<Targets>),
    ClearAttachment(Box<ClearAttachment>),
    SetLocations(Locations),
    EndRendering,
    Barrier,
    SetEvent(Timeline),
    ResetEvent(Timeline),
    WaitEvent(Timeline),
    BeginQuery {
        query: QueryRange,
        stream: u32,
    },
    EndQuery(QueryRange),
    /// Takes the time once all earlier work is done, whatever the stage.
    WriteTimestamp(QueryRange),
    ResetQueries(QueryRange),
    /// Gives a query what the function says by then.
    Measure(Box<(QueryRange, Measurement)>),
    CopyQueries(Box<(QueryRange, Span, u64, vk::QueryResultFlags)>),
    /// Draws, dispatches and clears of attachments are skipped while the word is zero, or with `inverted`, is not.
    BeginCondition {
        word: Span,
        inverted: bool,
    },
    EndCondition,
    /// What the watchdog calls the pipeline that was just bound.
    PipelineName(BindPoint, Arc<str>),
    Secondary(Arc<Recording>),
    /// Gives commands that could not be known before the queue got here.
    Generate(Box<dyn Fn() -> Option<Arc<Recording>> + Send + Sync>),
    /// Work that needs none of the queue's state, such as a copy.
    Task(Box<dyn Fn(&Workers) + Send + Sync>),
}

const _: () = assert!(size_of::<Command>() <= 32);

pub type Measurement = Box<dyn Fn() -> u64 + Send + Sync>;

/// Empty where there is none.
pub type FeedbackSpans = [Span; MAX_FEEDBACK_BUFFERS];

#[derive(Clone, Copy, Debug, Default)]
pub struct DrawCall {
    pub is_indexed: bool,
    pub count: u32,
    pub instance_count: u32,
    /// The first vertex, or the first index.
    pub first: u32,
    pub vertex_offset: i32,
    pub first_instance: u32,
    pub draw_index: u32,
}

impl DrawCall {
    /// From the parameters of an indirect draw. `None` if they are cut short.
    pub(super) fn read(parameters: Span, is_indexed: bool, draw_index: u32) -> Option<Self> {
        let [count, instance_count, first, vertex_offset, first_instance] = match is_indexed {
            true => read_words(parameters)?,
            false => {
                read_words(parameters).map(|[count, instances, first, last]| [count, instances, first, 0, last])?
            }
        };
        let vertex_offset = vertex_offset.cast_signed();
        Some(Self { is_indexed, count, instance_count, first, vertex_offset, first_instance, draw_index })
    }
}

/// A draw of as many vertices as a counter of transform feedback says were written.
#[derive(Clone, Copy, Debug)]
pub struct CountedDraw {
    pub call: DrawCall,
    pub counter: Span,
    pub skipped_bytes: u32,
    pub stride: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DrawKind {
    Vertices,
    Indexed,
    Meshes,
}

#[derive(Clone, Copy, Debug)]
pub struct IndirectDraw {
    pub kind: DrawKind,
    pub parameters: Span,
    pub stride: u32,
    pub max_count: u32,
    pub count: Option<Span>,
}

#[derive(Clone, Copy, Debug)]
pub struct ClearAttachment {
    pub aspect: Aspect,
    /// Which colour attachment.
    pub index: u32,
    pub value: ClearValue,
    pub rect: vk::ClearRect,
}
