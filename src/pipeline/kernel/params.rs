//! What the driver hands to kernels, and the memory layouts that both sides share. Addresses are `usize`.

use crate::abi::{MAX_LANES, PAIRED_LANES, Routine};
use crate::codegen::{Line, ROUTINES};
use crate::lookup;
use crate::pipeline::{MAX_COLOR_ATTACHMENTS, MAX_SAMPLES};
use crate::resource::{Bindings, DescriptorSet};
use crate::shader::{MAX_GEOMETRY_VERTICES, RayContext, SERVICES};

/// Of the inputs and of the outputs of a stage.
pub const MAX_LOCATIONS: u32 = 32;

#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct ShaderContext {
    pub bindings: usize,
    pub embedded_samplers: usize,
    pub routines: usize,
    pub services: usize,
    pub image_routine: usize,
    pub private_memory: usize,
    pub shared_memory: usize,
    pub task_payload: usize,
}

impl ShaderContext {
    pub fn new(bindings: &Bindings, embedded_samplers: Option<&DescriptorSet>, private_memory: &mut [Line]) -> Self {
        Self {
            bindings: std::ptr::from_ref(bindings) as usize,
            embedded_samplers: embedded_samplers.map_or(0, DescriptorSet::address),
            routines: std::ptr::from_ref(&*ROUTINES) as usize,
            services: std::ptr::from_ref(&*SERVICES) as usize,
            image_routine: lookup::routines::dispatch as Routine as usize,
            private_memory: private_memory.as_mut_ptr() as usize,
            shared_memory: 0,
            task_payload: 0,
        }
    }
}

/// Also for task and mesh shaders.
#[repr(C)]
pub struct ComputeParams {
    pub context: ShaderContext,
    pub group: [u32; 3],
    /// A kernel whose workgroups share nothing runs all of them from `group[0]` up to this.
    pub end_x: u32,
    /// A kernel with barriers runs this subgroup only.
    pub subgroup: u32,
    pub grid: Grid,
}

/// What the workgroups of one launch share.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct Grid {
    pub counts: [u32; 3],
    /// The rest is for task and mesh shaders.
    pub draw_index: u32,
    pub view: u32,
    /// Zeroed [`super::mesh::Interface::output_words`], for one workgroup.
    pub outputs: usize,
}

#[repr(C)]
pub struct RayParams {
    pub context: ShaderContext,
    pub rays: RayContext,
    /// Three rows with each lane's place in the launch.
    pub ids: usize,
    pub size: [u32; 3],
    /// A bit for each lane that runs.
    pub mask: u32,
}

/// For the second kernel of a mesh stage, which makes records of a workgroup's outputs.
#[repr(C)]
pub struct MeshParams {
    pub uniforms: usize,
    pub outputs: usize,
    /// If each corner gets a record: its vertex and its primitive, as pairs that are padded to whole vectors.
    pub corners: usize,
    /// Room for `count` records, and the rest of the last vector.
    pub records: usize,
    pub record_bytes: u32,
    pub count: u32,
}

#[repr(C)]
pub struct VertexParams {
    pub context: ShaderContext,
    pub uniforms: usize,
    /// A [`crate::resource::Span`] for each binding.
    pub buffers: usize,
    /// `count` vertex indices, padded to whole vectors with copies of one of them.
    pub indices: usize,
    /// Room for a record for each index, padding included.
    pub records: usize,
    pub record_bytes: u32,
    pub count: u32,
    pub instance: u32,
    pub base_instance: u32,
    pub base_vertex: u32,
    pub draw_index: u32,
    pub view: u32,
}

/// For the stages that take whole primitives. A control or geometry kernel runs one vector of invocations, and an
/// evaluation kernel all vertices of one patch.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct PrimitiveParams {
    pub context: ShaderContext,
    /// For each lane: the index of its primitive, that primitive's id, and the lane's place among its invocations.
    pub primitives: [u32; MAX_LANES],
    pub ids: [u32; MAX_LANES],
    pub invocations: [u32; MAX_LANES],
    /// Of lanes, or of tessellated vertices.
    pub count: u32,
    pub view: u32,
    pub uniforms: usize,
    /// The records of the stage before, the bytes of each, and the byte offset of their distances or zero.
    pub inputs: usize,
    pub input_bytes: u32,
    pub input_distances: u32,
    /// Which of those records each vertex of each primitive has, and how many vertices a primitive has.
    pub corners: usize,
    pub corner_count: u32,
    /// Of a patch that a control kernel writes.
    pub output_count: u32,
    /// A record for each patch as a whole.
    pub patches: usize,
    /// The tessellated vertices' u and v, each padded to whole vectors.
    pub coordinates: [usize; 2],
    /// 1 if they have a w, and else 0.
    pub has_w: f32,
    pub record_bytes: u32,
    pub records: usize,
    /// An [`Emitted`].
    pub emitted: usize,
}

/// What a geometry kernel says about its records. Each lane has room for as many as the shader may emit.
#[derive(bytemuck::Zeroable)]
#[repr(C)]
pub struct Emitted {
    pub counts: [u32; MAX_LANES],
    pub marks: [Mark; MAX_LANES * MAX_GEOMETRY_VERTICES as usize],
}

#[derive(Clone, Copy, bytemuck::Zeroable)]
#[repr(C)]
pub struct Mark {
    pub stream: u32,
    /// Not zero if the vertex starts a strip.
    pub is_first: u32,
    pub primitive_id: u32,
}

/// A shaded vertex is a record of rows of four words. These are the rows' indices.
pub mod row {
    /// The position in clip space. In a corner of a point, the point coordinate. In a corner of a line, how far it
    /// lies from the line's centre across and along, and how far the line reaches that way.
    pub const CLIP: usize = 0;
    /// x and y in pixels, snapped to sub-pixels; depth; and 1 / w.
    pub const SCREEN: usize = 1;
    /// Its words are named below.
    pub const HEADER: usize = 2;
    /// A row for each location. Two rows of clip distances and two of cull distances may follow.
    pub const VARYINGS: usize = 3;
    pub const BYTES: usize = 16;

    pub const OUTCODE: usize = 0;
    pub const POINT_SIZE: usize = 1;
    pub const LAYER: usize = 2;
    pub const VIEWPORT: usize = 3;
    /// In a corner of a polygon's outline, the polygon's depth slope.
    pub const SLOPE: usize = POINT_SIZE;

    /// In the record of a whole patch, whose varyings are where a vertex has them.
    pub const OUTER_LEVELS: usize = 0;
    pub const INNER_LEVELS: usize = 1;
}

/// The bits that say what a vertex lies outside of.
pub mod outcode {
    /// Left, right, top and bottom of the view volume.
    pub const SIDES: u32 = 0xf;
    pub const NEAR: u32 = 1 << 4;
    pub const FAR: u32 = 1 << 5;
    pub const BEHIND_EYE: u32 = 1 << 6;
    /// Any side of the guard band, or a coordinate is NaN.
    pub const GUARD_BAND: u32 = 1 << 7;
    pub const FIRST_CLIP_DISTANCE: u32 = 1 << 8;
    pub const FIRST_CULL_DISTANCE: u32 = 1 << 16;

    /// A primitive with one of these in every vertex is invisible.
    pub const REJECT: u32 = !GUARD_BAND;
    /// A primitive with one of these in any vertex has to be clipped.
    pub const CLIP: u32 = (FIRST_CULL_DISTANCE - 1) & !SIDES;
    /// Where `BEHIND_EYE` starts.
    pub const MIN_W: f32 = 1e-20;
}

pub const SUBPIXELS: i32 = 256;

/// While it is drawn, a tile is held as planes of one word for each pixel. A plane is rows of quads, and a quad is its
/// four pixels side by side. An attachment has a plane for each word of its texel, and all of those for each sample.
pub mod tile {
    pub const SIZE: u32 = 64;
    pub const QUADS_PER_ROW: u32 = SIZE / 2;
    pub const QUADS: usize = (QUADS_PER_ROW * QUADS_PER_ROW) as usize;
    /// The spare quads keep one pixel's planes in different cache sets.
    pub const PLANE_QUADS: usize = QUADS + 20;
    pub const PLANE_BYTES: u32 = 16 * PLANE_QUADS as u32;
}

/// Bit 0 of a primitive's flags. The bits above are its id.
pub const BACK_FACING: u32 = 1;

/// Quads from any triangles, in drawing order. A vector takes consecutive ones, which must not cover a sample twice.
#[derive(bytemuck::Zeroable)]
#[repr(C)]
pub struct QuadList {
    /// The three records of each quad's triangle. The first is the provoking vertex.
    pub vertices: [[usize; QuadList::CAPACITY]; 3],
    /// Where each lies in the tile's first plane.
    pub addresses: [usize; QuadList::CAPACITY],
    /// Its index in a plane, and from [`Self::COVERAGE_SHIFT`] on four bits for each of the first four samples. Like the
    /// flags, it is there once for each lane.
    pub words: [[u32; 4]; QuadList::CAPACITY],
    /// The same for the other four samples, if there are eight.
    pub later_words: [[u32; 4]; QuadList::CAPACITY],
    pub flags: [[u32; 4]; QuadList::CAPACITY],
}

impl QuadList {
    pub const CAPACITY: usize = 128;
    pub const COVERAGE_SHIFT: u32 = 16;
}

/// Four quads side by side, from one triangle.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct Block {
    /// Within a plane, in bytes.
    pub offset: u32,
    /// Within the tile, in pixels.
    pub position: [f32; 2],
    /// A bit for each lane, for each sample.
    pub coverage: [u16; MAX_SAMPLES],
}

/// The byte offset of each attachment's first plane.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct Planes {
    pub colors: [u32; MAX_COLOR_ATTACHMENTS],
    pub depth: u32,
    pub stencil: u32,
}

#[derive(Default)]
#[repr(C)]
pub struct FragmentParams {
    pub context: ShaderContext,
    pub uniforms: usize,
    pub tile: usize,
    /// A [`QuadList`] padded to whole vectors, or an array of [`Block`] padded to an even number.
    pub list: usize,
    /// Of quads or blocks. Never zero.
    pub count: u32,
    /// The flags and records of the blocks' triangle.
    pub flags: u32,
    pub vertices: [usize; 3],
    pub planes: Planes,
    /// Of the tile, in pixels.
    pub origin: [f32; 2],
    pub depth_range: [f32; 2],
    pub layer: u32,
    pub attachment_layer: u32,
    pub view: u32,
    pub viewport: u32,
    /// The byte offset of the clip distances in a record.
    pub distances: u32,
    /// For a kernel that calls its shader: the [`Routine`] to call, the shader's kernel, and an [`Exchange`].
    pub run_body: usize,
    pub body: usize,
    pub exchange: usize,
    /// The address of a [`Tally`], if `counts`.
    pub tally: usize,
    pub counts: u32,
}

/// What passes between the fixed function and a fragment shader that was compiled apart from it, for one vector.
#[derive(bytemuck::Zeroable)]
#[repr(C)]
pub struct Exchange {
    /// The vector's first quad in the [`QuadList`].
    pub quad: u32,
    /// Not zero in the lanes that cover a sample. The shader clears those that it discards.
    pub alive: Line,
    pub pixel: [Line; 7],
    pub outputs: [Line; 4 * MAX_COLOR_ATTACHMENTS + 7],
}

/// What a fragment kernel counts for queries, in each lane.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct Tally {
    pub samples_passed: [Line; PAIRED_LANES / MAX_LANES],
    pub invocations: [Line; PAIRED_LANES / MAX_LANES],
}
