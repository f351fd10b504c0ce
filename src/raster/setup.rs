//! What the rasterizer works out from the dynamic state, once for all draws that share it.

use std::sync::Arc;

use ash::vk;

use super::rect::Rect;
use super::topology::Topology;
use crate::pipeline::kernel::Uniforms;
use crate::pipeline::kernel::params::sample_locations;
use crate::pipeline::{DynamicState, MAX_VIEWPORTS};

pub struct Setup {
    pub state: Arc<DynamicState>,
    pub uniforms: Uniforms,
    pub topology: Topology,
    /// Primitives become lines or points, which may reach past the viewport.
    pub is_outlined: bool,
    /// The pixels that primitives may touch, by viewport.
    pub scissors: [Rect; MAX_VIEWPORTS],
}

impl Setup {
    pub fn new(state: Arc<DynamicState>, area: Rect) -> Self {
        let topology = Topology::new(state.topology, state.provoking_vertex_last);
        let draws_polygons = topology.corners() == 3;
        let is_outlined = !draws_polygons || state.polygon_mode != vk::PolygonMode::FILL;
        let scissors = std::array::from_fn(|index| {
            let scissor = area.intersect(state.scissors[index].into());
            if is_outlined { scissor } else { scissor.intersect(pixels_of(&state.viewports[index])) }
        });
        Self { uniforms: Uniforms::new(&state, draws_polygons), topology, is_outlined, scissors, state }
    }

    /// Whether primitives are Bresenham lines, which cover whole pixels.
    pub fn draws_bresenham_lines(&self) -> bool {
        let corners = self.topology.corners();
        self.state.line_mode == vk::LineRasterizationModeKHR::BRESENHAM
            && (corners == 2 || corners == 3 && self.state.polygon_mode == vk::PolygonMode::LINE)
    }

    /// Where coverage is decided for each sample, in sixteenths of a pixel.
    pub fn coverage_locations(&self, samples: u32) -> &'static [[u8; 2]] {
        if self.draws_bresenham_lines() { &[[8, 8]; 4][..samples as usize] } else { sample_locations(samples) }
    }
}

fn pixels_of(&vk::Viewport { x, y, width, height, .. }: &vk::Viewport) -> Rect {
    let floor = |value: f32| (value as i32).saturating_sub((value < value as i32 as f32).into());
    let (min, max) = ([x, y.min(y + height)], [x + width, y.max(y + height)]);
    Rect { min: min.map(floor), end: max.map(|value| floor(-value).saturating_neg()) }
}
