//! What the rasterizer works out from the dynamic state, once for all draws that share it.

use std::sync::Arc;

use ash::vk;

use super::pass::Pass;
use super::rect::Rect;
use super::topology::Topology;
use crate::pipeline::kernel::Uniforms;
use crate::pipeline::{DynamicState, GraphicsProgram, MAX_SAMPLES, MAX_VIEWPORTS, SampleLocations};
use crate::shader::{Domain, Modes};

/// Enough that vertices are shared and scheduling costs nothing, few enough that a batch's records stay in cache.
pub const BATCH_PRIMITIVES: u32 = 1024;
/// Few, since each can become thousands of triangles.
const BATCH_PATCHES: u32 = 16;

/// The least that a mesh shader's workgroup counts for.
const MESH_COST: u32 = 16;

pub struct Setup {
    pub state: Arc<DynamicState>,
    pub uniforms: Uniforms,
    /// Of the draw's own primitives.
    pub topology: Topology,
    /// How much of a batch one of those takes, or one workgroup of a mesh shader.
    pub primitive_cost: u32,
    /// Tessellation or a geometry shader stands between those and the rasterizer.
    pub has_later_stages: bool,
    /// Those of both tessellation shaders.
    pub tessellation: Modes,
    /// Of the primitives that are captured and rasterized.
    pub corners: usize,
    /// Primitives become lines or points, which may reach past the viewport.
    pub is_outlined: bool,
    /// Where coverage is decided for each sample.
    pub coverage_locations: SampleLocations,
    /// The lowest and the highest of those on either axis.
    pub coverage_range: [u8; 2],
    /// The pixels that primitives may touch, by viewport.
    pub scissors: [Rect; MAX_VIEWPORTS],
}

impl Setup {
    pub fn new(state: Arc<DynamicState>, program: &GraphicsProgram, pass: &Pass) -> Self {
        let modes = program
            .tessellation
            .as_ref()
            .map(|[control, evaluation]| evaluation.interface.modes.or(control.interface.modes));
        let geometry = program.geometry.as_ref().map(|shader| shader.interface.modes);
        let meshes = program.is_of_meshes().then_some(program.vertex.interface.modes);
        let topology = Topology::new(&state, modes.is_some(), geometry.is_some());
        let topology = meshes.map_or(topology, |modes| topology.of_lists(modes.output_corners.unwrap_or(1) as usize));
        let corners = match geometry {
            Some(geometry) => geometry.output_corners.unwrap_or(1) as usize,
            None => modes.map_or(topology.corners(), tessellated_corners),
        };
        let is_outlined = corners != 3 || state.polygon_mode != vk::PolygonMode::FILL;
        let scissors = std::array::from_fn(|index| {
            let scissor = pass.area.intersect(state.scissors[index].into());
            if is_outlined { scissor } else { scissor.intersect(pixels_of(&state.viewports[index])) }
        });
        let amplification = geometry.map(|modes| modes.output_vertices.unwrap_or(1) * modes.invocations.unwrap_or(1));
        let primitive_cost = match (modes, amplification) {
            _ if meshes.is_some() => meshes.and_then(|modes| modes.output_primitives).unwrap_or(1).max(MESH_COST),
            (Some(_), _) => BATCH_PRIMITIVES / BATCH_PATCHES * amplification.unwrap_or(1),
            (None, Some(vertices)) => (vertices / 4).max(2),
            // The pattern runs on from one line of a strip to the next.
            (None, None) => u32::from(!(state.line_stipple_enable && topology.joins_lines())),
        };
        use vk::LineRasterizationModeKHR as Lines;
        let covers_whole_pixels =
            state.draws_lines(corners) && matches!(state.line_mode, Lines::BRESENHAM | Lines::RECTANGULAR_SMOOTH);
        let coverage_locations =
            if covers_whole_pixels { [[8, 8]; MAX_SAMPLES] } else { state.sample_locations(program.samples()) };
        let all = coverage_locations.as_flattened().iter();
        Self {
            uniforms: Uniforms::new(&state, &program.vertex.interface, program.samples(), corners, &pass.formats),
            topology,
            primitive_cost,
            has_later_stages: modes.is_some() || geometry.is_some(),
            tessellation: modes.unwrap_or_default(),
            corners,
            is_outlined,
            coverage_range: all.fold([u8::MAX, 0], |[low, high], &at| [low.min(at), high.max(at)]),
            coverage_locations,
            scissors,
            state,
        }
    }
}

/// Of the primitives that the tessellator makes.
pub fn tessellated_corners(modes: Modes) -> usize {
    match modes.domain {
        _ if modes.output_corners == Some(1) => 1,
        Some(Domain::Isolines) => 2,
        _ => 3,
    }
}

fn pixels_of(&vk::Viewport { x, y, width, height, .. }: &vk::Viewport) -> Rect {
    let floor = |value: f32| (value as i32).saturating_sub((value < value as i32 as f32).into());
    let (min, max) = ([x, y.min(y + height)], [x + width, y.max(y + height)]);
    Rect { min: min.map(floor), end: max.map(|value| floor(-value).saturating_neg()) }
}
