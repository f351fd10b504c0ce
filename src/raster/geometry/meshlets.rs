//! Runs the workgroups of a mesh shader, and hands their primitives on.
#![allow(unsafe_code)]

use super::mesh::{Ids, Mesh};
use super::output::Output;
use crate::abi::MAX_LANES;
use crate::codegen::Line;
use crate::compute::{Launch, Runner};
use crate::pipeline::kernel::mesh::Interface;
use crate::pipeline::kernel::params::{Grid, MeshParams};
use crate::raster::Counter;
use crate::raster::records::Records;
use crate::raster::tasks::{Tasks, workgroup_position};
use crate::raster::work::{DrawItem, Segment};
use crate::shader;

#[derive(Default)]
pub struct Meshlets {
    runner: Runner,
    outputs: Vec<Line>,
    /// Of the primitives that are drawn: the vertex of each corner, and each one's index and id.
    corners: Vec<u32>,
    primitives: Vec<u32>,
    ids: Vec<u32>,
    /// As [`MeshParams::corners`].
    pairs: Vec<[u32; 2]>,
}

impl Meshlets {
    pub fn run(&mut self, tasks: &Tasks, segment: &Segment, output: &mut Output<'_>) {
        let (item, task) = (output.item, segment.first_instance as usize);
        let shader = &*item.program.vertex;
        let Some(interface) = &shader.interface.mesh else { return };
        item.count(Counter::MESH_INVOCATIONS, segment.primitives.len() * shader.interface.compute.invocations as usize);
        for workgroup in segment.primitives.clone() {
            self.outputs.clear();
            self.outputs.resize(interface.output_words as usize / MAX_LANES, Line::default());
            let (counts, outputs) = (tasks.grids[task], self.outputs.as_mut_ptr() as usize);
            let grid = Grid { counts, draw_index: item.draw.draw_index, view: item.view_index(segment), outputs };
            let launch = Launch { bindings: &item.bindings, grid, task_payload: tasks.payload_address(task) };
            let [x, y, z] = workgroup_position(workgroup, counts);
            // SAFETY: the payload and the outputs have the sizes that the stage asks for.
            unsafe { self.runner.run_row(shader, &launch, x..x + 1, [y, z]) };
            let vertex_count = self.assemble(item, interface);
            if !self.corners.is_empty() {
                let records = self.write_records(interface, vertex_count, output);
                let ids = Ids::Listed(&self.ids);
                item.count(Counter::MESH_PRIMITIVES, self.ids.len());
                output.take(&Mesh { records, corners: &self.corners, corners_of_each: item.setup.corners, ids }, 0);
            }
        }
    }

    /// Lists the primitives that are not culled, and whose vertices exist. Gives the number of vertices.
    fn assemble(&mut self, item: &DrawItem, interface: &Interface) -> u32 {
        let (words, modes): (&[u32], _) = (bytemuck::cast_slice(&self.outputs), item.program.vertex.interface.modes);
        let vertex_count = words[0].min(modes.output_vertices.unwrap_or(1));
        let primitive_count = words[1].min(modes.output_primitives.unwrap_or(1));
        let column = |output| {
            const ZEROS: &[u32] = &[0; shader::MAX_MESH_OUTPUTS as usize];
            &interface.column(output).map_or(ZEROS, |start| &words[start..])[..primitive_count as usize]
        };
        let [a, b, c] = [0, 1, 2].map(|corner| column(shader::Output::Corner(corner)));
        let [culled, ids] = [shader::Output::IsCulled, shader::Output::PrimitiveId].map(column);
        // The rasterizer takes a triangle from its provoking vertex on.
        let [a, b, c] =
            if item.setup.corners == 3 && item.setup.topology.provokes_last { [c, a, b] } else { [a, b, c] };
        [&mut self.corners, &mut self.primitives, &mut self.ids].into_iter().for_each(Vec::clear);
        for primitive in 0..primitive_count as usize {
            let corners = [a[primitive], b[primitive], c[primitive]];
            if culled[primitive] == 0 && corners[0].max(corners[1]).max(corners[2]) < vertex_count {
                self.corners.extend(corners);
                self.corners.truncate(self.corners.len() + item.setup.corners - corners.len());
                self.primitives.push(primitive as u32);
                self.ids.push(ids[primitive]);
            }
        }
        vertex_count
    }

    /// Leaves `corners` naming the records.
    fn write_records(&mut self, interface: &Interface, vertex_count: u32, output: &mut Output<'_>) -> Records {
        let (item, mut count) = (output.item, vertex_count as usize);
        if interface.has_record_for_each_corner() {
            count = self.corners.len();
            self.pairs.clear();
            for (index, corner) in self.corners.iter_mut().enumerate() {
                self.pairs.push([std::mem::replace(corner, index as u32), self.primitives[index / item.setup.corners]]);
            }
            self.pairs.resize(count.next_multiple_of(MAX_LANES) + 1, [0; 2]);
        }
        let (shader, read_locations) = (&item.program.vertex, output.read_locations());
        let records = output.batch.records.allocate(&shader.interface.records, read_locations, count);
        let params = MeshParams {
            uniforms: std::ptr::from_ref(&item.setup.uniforms) as usize,
            outputs: self.outputs.as_ptr() as usize,
            corners: self.pairs.as_ptr() as usize,
            records: output.batch.records.address(records),
            record_bytes: records.bytes_of_each(),
            count: records.count,
        };
        // SAFETY: the second kernel of a mesh stage, with that stage's outputs, padded pairs that lie within their
        // columns, and room for as many records.
        unsafe { shader.second.as_ref().expect("a mesh stage has two kernels").call(&params) };
        records
    }
}
