//! Spreads the invocations of a control or geometry shader over lanes.

use std::ops::Range;

use super::mesh::Mesh;
use crate::abi::MAX_LANES;
use crate::codegen::Line;
use crate::pipeline::Executable;
use crate::pipeline::kernel::params::{PrimitiveParams, row};
use crate::pipeline::kernel::record::Layout;
use crate::raster::records::Store;
use crate::raster::work::DrawItem;
use crate::shader::MAX_PATCH_VERTICES;

/// The primitives that a stage takes.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub item: &'a DrawItem,
    pub view: u32,
    pub store: &'a Store,
    pub mesh: Mesh<'a>,
    pub layout: &'a Layout,
}

/// A copy of the corners of one vector's primitives, with the slack that loads need.
pub struct Corners([u32; (MAX_LANES + 1) * MAX_PATCH_VERTICES as usize]);

impl Default for Corners {
    fn default() -> Self {
        Self([0; _])
    }
}

impl Source<'_> {
    /// The inputs of a vector of invocations, counted over all primitives, each of which has `of_each`.
    pub fn params(
        &self,
        shader: &Executable,
        invocations: Range<usize>,
        of_each: usize,
        corners: &mut Corners,
        private_memory: &mut [Line],
    ) -> PrimitiveParams {
        let (first, size) = (invocations.start / of_each, self.mesh.corners_of_each);
        let needed = &self.mesh.corners[first * size..invocations.end.div_ceil(of_each) * size];
        corners.0[..needed.len()].copy_from_slice(needed);
        let mut params = PrimitiveParams {
            context: shader.context(&self.item.bindings, private_memory),
            count: invocations.len() as u32,
            view: self.view,
            uniforms: std::ptr::from_ref(&self.item.setup.uniforms) as usize,
            inputs: self.store.get(self.mesh.records).as_ptr() as usize,
            input_bytes: self.mesh.records.bytes_of_each(),
            input_distances: self.layout.distance_row * row::BYTES as u32,
            corners: corners.0.as_ptr() as usize,
            corner_count: size as u32,
            ..PrimitiveParams::default()
        };
        for (lane, invocation) in invocations.enumerate() {
            params.primitives[lane] = (invocation / of_each - first) as u32;
            params.ids[lane] = self.mesh.id((invocation / of_each) as u32);
            params.invocations[lane] = (invocation % of_each) as u32;
        }
        params
    }
}
