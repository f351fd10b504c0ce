//! What a shader needs from the kernel around it, and what it gives back.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::ir::{Expr, Var};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Stage {
    #[default]
    Vertex,
    TessControl,
    TessEvaluation,
    Geometry,
    Fragment,
    Compute,
    Task,
    Mesh,
    Ray(RayStage),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum RayStage {
    Generation,
    AnyHit,
    ClosestHit,
    Miss,
    Intersection,
    Callable,
}

impl RayStage {
    /// In the order of their bits in `VkShaderStageFlags`.
    pub const ALL: [Self; 6] =
        [Self::Generation, Self::AnyHit, Self::ClosestHit, Self::Miss, Self::Intersection, Self::Callable];
}

impl Stage {
    pub fn has_workgroups(self) -> bool {
        matches!(self, Self::Compute | Self::Task | Self::Mesh)
    }
}

/// A value that the kernel supplies. Numbers in brackets are components or array elements.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BuiltIn {
    VertexIndex,
    InstanceIndex,
    BaseVertex,
    BaseInstance,
    DrawIndex,
    ViewIndex,
    /// The layer of the attachments that a fragment is in, with or without multiview.
    AttachmentLayer,
    InvocationId,
    PatchVertices,
    TessCoord(u32),
    FragCoord(u32),
    /// A `Bool`.
    FrontFacing,
    PointCoord(u32),
    PrimitiveId,
    Layer,
    ViewportIndex,
    SampleId,
    SamplePosition(u32),
    SampleMask,
    ClipDistance(u32),
    CullDistance(u32),
    WorkgroupId(u32),
    NumWorkgroups(u32),
    LocalInvocationId(u32),
    LocalInvocationIndex,
    SubgroupId,
    LaunchId(u32),
    LaunchSize(u32),
}

/// One 32-bit word of the interface between stages.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Slot {
    pub location: u32,
    pub component: u32,
}

/// Where in the pixel an input is interpolated.
#[derive(Clone, Copy)]
pub enum Position<'b> {
    /// The pixel's centre, or the sample's position if the shader runs for each sample.
    Default,
    Centroid,
    Sample(Expr<'b>),
    /// From the pixel's centre.
    Offset([Expr<'b>; 2]),
}

#[derive(Clone, Copy)]
pub enum Interpolation<'b> {
    /// Also every vertex input.
    Flat,
    Linear(Position<'b>),
    Perspective(Position<'b>),
}

/// The kernel's side of shader inputs. Each call builds fresh instructions at the current point, and the optimizer
/// merges repeats. Words come back as `I32` or `F32`, whichever suits the kernel: cast them.
pub trait Inputs<'b> {
    fn built_in(&self, built_in: BuiltIn) -> Expr<'b>;
    /// 16-bit inputs travel widened to 32 bits, and 64-bit ones as two words.
    fn input(&self, _: Slot, _: Interpolation<'b>) -> Option<Expr<'b>> {
        None
    }
}

/// The outputs of a primitive's vertices or of a patch, in memory. Words travel as for [`Inputs`], and the outputs of
/// a whole patch ignore `vertex`.
pub trait Primitive<'b> {
    fn load(&self, vertex: Expr<'b>, output: Output) -> Expr<'b>;
}

pub trait Patch<'b>: Primitive<'b> {
    fn store(&self, vertex: Expr<'b>, output: Output, word: Expr<'b>, guard: Expr<'b>);
}

/// Takes what a geometry shader emits.
pub trait Strips<'b> {
    fn emit_vertex(&self, stream: u32, outputs: &Outputs<'b>);
    fn end_primitive(&self, stream: u32);
}

pub struct Environment<'a, 'b> {
    pub inputs: &'a dyn Inputs<'b>,
    /// What a tessellation or geometry shader reads of the stage before it.
    pub input_primitive: Option<&'a dyn Primitive<'b>>,
    /// Where the outputs of a tessellation control, task or mesh shader are, since its invocations share them.
    pub output_patch: Option<&'a dyn Patch<'b>>,
    pub strips: Option<&'a dyn Strips<'b>>,
    /// The address of a [`crate::resource::Bindings`].
    pub bindings: Expr<'b>,
    /// The address of the set [`crate::resource::EMBEDDED_SAMPLERS`].
    pub embedded_samplers: Expr<'b>,
    /// The address of [`crate::codegen::ROUTINES`].
    pub routines: Expr<'b>,
    /// The address of [`super::SERVICES`].
    pub services: Expr<'b>,
    /// The address of [`crate::lookup::routines::dispatch`].
    pub image_routine: Expr<'b>,
    /// This subgroup's [`Info::private_bytes`] for each lane, aligned to 64 bytes and holding leftovers.
    pub private_memory: Expr<'b>,
    /// The workgroup's [`Info::shared_bytes`], zeroed before it starts.
    pub shared_memory: Expr<'b>,
    /// The [`Info::payload_bytes`] that a task shader writes and its mesh shaders read.
    pub task_payload: Expr<'b>,
    /// In fragment shaders, a `Bool` that is false in helper lanes. The shader clears it to discard or demote.
    pub alive: Option<Var>,
    /// The address of a [`super::RayContext`], in the stages of a ray tracing pipeline.
    pub rays: Option<Expr<'b>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Output {
    /// A varying or a colour, widened like an input.
    Slot(Slot),
    /// A component of the second colour of dual-source blending.
    SecondColor(u32),
    Position(u32),
    PointSize,
    ClipDistance(u32),
    CullDistance(u32),
    Layer,
    ViewportIndex,
    PrimitiveId,
    /// A varying of a whole patch.
    PatchSlot(Slot),
    TessLevelOuter(u32),
    TessLevelInner(u32),
    FragDepth,
    FragStencil,
    SampleMask,
    /// A varying of a mesh shader's primitive.
    PrimitiveSlot(Slot),
    /// Which vertex this corner of such a primitive has.
    Corner(u32),
    IsCulled,
    /// A mesh shader's vertices and primitives, or the three sides of the grid that a task shader launches.
    Count(u32),
}

/// The last value of every output that the shader writes on some path, as `I32` or `F32`. Zero on the other paths.
pub type Outputs<'b> = BTreeMap<Output, Expr<'b>>;

/// A word that transform feedback records.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Capture {
    pub output: Output,
    pub stream: u32,
    pub buffer: u32,
    /// In bytes, like the stride.
    pub offset: u32,
    pub stride: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Domain {
    Triangles,
    Quads,
    Isolines,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Spacing {
    Equal,
    FractionalEven,
    FractionalOdd,
}

/// The execution modes of tessellation, geometry and mesh shaders. Either tessellation shader may give any of theirs.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Modes {
    /// Of a patch, or the most that a geometry or mesh shader emits.
    pub output_vertices: Option<u32>,
    pub output_primitives: Option<u32>,
    pub domain: Option<Domain>,
    pub spacing: Option<Spacing>,
    pub is_clockwise: Option<bool>,
    /// 1 for points, 2 for lines and 3 for triangles.
    pub output_corners: Option<u32>,
    pub invocations: Option<u32>,
}

impl Modes {
    /// These, and where they are silent, `other`.
    pub fn or(self, other: Self) -> Self {
        Self {
            output_vertices: self.output_vertices.or(other.output_vertices),
            output_primitives: self.output_primitives.or(other.output_primitives),
            domain: self.domain.or(other.domain),
            spacing: self.spacing.or(other.spacing),
            is_clockwise: self.is_clockwise.or(other.is_clockwise),
            output_corners: self.output_corners.or(other.output_corners),
            invocations: self.invocations.or(other.invocations),
        }
    }
}

pub const MAX_PATCH_VERTICES: u32 = 32;
pub const MAX_GEOMETRY_VERTICES: u32 = 1024;
pub const MAX_GEOMETRY_INVOCATIONS: u32 = 32;
pub const MAX_STREAMS: u32 = 4;
/// Of vertices, and of primitives.
pub const MAX_MESH_OUTPUTS: u32 = 256;

/// What the kernel has to know before the shader is built into it.
#[derive(Clone, Debug, Default)]
pub struct Info {
    pub modes: Modes,
    pub captures: Vec<Capture>,
    pub workgroup_size: [u32; 3],
    /// Derivatives are taken in squares of 2×2 invocations of the workgroup.
    pub has_quads: bool,
    pub shared_bytes: u32,
    pub payload_bytes: u32,
    /// For one lane.
    pub private_bytes: u32,
    /// It has a barrier among the subgroups of a workgroup or a patch.
    pub has_barrier: bool,
    /// It stores to buffers or images, or runs atomics on them.
    pub writes_memory: bool,
    /// It kills, terminates or demotes.
    pub discards: bool,
    /// It has a critical section, which no two fragments of a pixel may run at once.
    pub interlocks: bool,
    pub early_fragment_tests: bool,
    /// Its sample mask has only the samples that passed those tests.
    pub post_depth_coverage: bool,
    pub writes_depth: bool,
    pub writes_stencil: bool,
    pub writes_sample_mask: bool,
    /// It uses `SampleId`, `SamplePosition` or an input decorated `Sample`.
    pub runs_per_sample: bool,
    /// The lengths of the built-in arrays that it declares.
    pub clip_distances: u32,
    pub cull_distances: u32,
}
