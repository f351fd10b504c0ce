//! What a shader needs from the kernel around it, and what it gives back.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::ir::{Expr, Var};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Stage {
    Vertex,
    Fragment,
    Compute,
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
}

/// One 32-bit word of the interface between stages.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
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
    fn input(&self, slot: Slot, interpolation: Interpolation<'b>) -> Expr<'b>;
}

pub struct Environment<'a, 'b> {
    pub inputs: &'a dyn Inputs<'b>,
    /// The address of a [`crate::resource::Bindings`].
    pub bindings: Expr<'b>,
    /// The address of [`crate::codegen::ROUTINES`].
    pub routines: Expr<'b>,
    /// This subgroup's [`Info::private_bytes`] for each lane, aligned to 64 bytes and holding leftovers.
    pub private_memory: Expr<'b>,
    /// The workgroup's [`Info::shared_bytes`], zeroed before it starts.
    pub shared_memory: Expr<'b>,
    /// In fragment shaders, a `Bool` that is false in helper lanes. The shader clears it to discard or demote.
    pub alive: Option<Var>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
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
    FragDepth,
    FragStencil,
    SampleMask,
}

/// The last value of every output that the shader writes on some path, as `I32` or `F32`. Zero on the other paths.
pub type Outputs<'b> = BTreeMap<Output, Expr<'b>>;

/// What the kernel has to know before the shader is built into it.
#[derive(Clone, Debug, Default)]
pub struct Info {
    pub workgroup_size: [u32; 3],
    pub shared_bytes: u32,
    /// For one lane.
    pub private_bytes: u32,
    /// It has a barrier among the subgroups of a workgroup.
    pub has_barrier: bool,
    /// It stores to buffers or images, or runs atomics on them.
    pub writes_memory: bool,
    /// It kills, terminates or demotes.
    pub discards: bool,
    pub early_fragment_tests: bool,
    pub writes_depth: bool,
    pub writes_stencil: bool,
    pub writes_sample_mask: bool,
    /// It uses `SampleId`, `SamplePosition` or an input decorated `Sample`.
    pub runs_per_sample: bool,
    /// The lengths of the built-in arrays that it declares.
    pub clip_distances: u32,
    pub cull_distances: u32,
}
