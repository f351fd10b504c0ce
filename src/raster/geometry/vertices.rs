//! Finds a segment's distinct vertices, and runs the vertex kernel on them.
#![allow(unsafe_code)]

use super::mesh::{Ids, Mesh};
use crate::abi::MAX_LANES;
use crate::codegen::Line;
use crate::pipeline::kernel::params::VertexParams;
use crate::raster::Counter;
use crate::raster::records::Store;
use crate::raster::setup::BATCH_PRIMITIVES;
use crate::raster::work::{DrawItem, Segment};

/// A power of two, so that wrapping an index is cheaper than checking it.
const CAPACITY: usize = (3 * BATCH_PRIMITIVES as usize + MAX_LANES).next_power_of_two();

pub struct Vertices {
    corners: Box<[u32; CAPACITY]>,
    distinct: Box<[u32; CAPACITY]>,
    /// By vertex index, modulo its length: a guess at its place in `distinct`.
    guesses: Box<[u16; CAPACITY]>,
    ids: Vec<u32>,
    workspace: Vec<Line>,
}

impl Default for Vertices {
    fn default() -> Self {
        let (corners, distinct, guesses) = (bytemuck::zeroed_box(), bytemuck::zeroed_box(), bytemuck::zeroed_box());
        Self { corners, distinct, guesses, ids: vec![], workspace: vec![] }
    }
}

impl Vertices {
    pub fn shade(&mut self, item: &DrawItem, segment: &Segment, read_locations: u32, store: &mut Store) -> Mesh<'_> {
        let (corner_count, count) = self.assemble(item, segment);
        let last = self.distinct[count - 1];
        let padded = count.next_multiple_of(MAX_LANES);
        self.distinct[count..padded].fill(last);

        let shader = &item.program.vertex;
        let instances = segment.instance_count as usize;
        let records = store.allocate(&shader.interface.records, read_locations, count * instances);
        item.count(Counter::VERTEX_INVOCATIONS, count * instances);
        let (frame, private) = shader.workspace(&mut self.workspace, 1);
        let mut params = VertexParams {
            context: shader.context(&item.bindings, private),
            uniforms: std::ptr::from_ref(&item.setup.uniforms) as usize,
            buffers: item.vertex_buffers.as_ptr() as usize,
            indices: self.distinct.as_ptr() as usize,
            records: store.address(records),
            record_bytes: records.bytes_of_each(),
            count: count as u32,
            instance: segment.first_instance,
            base_instance: item.draw.first_instance,
            base_vertex: item.draw.indices.map_or(item.draw.first, |indices| indices.vertex_offset as u32),
            draw_index: item.draw.draw_index,
            view: item.view_index(segment),
        };
        for _ in 0..instances {
            // SAFETY: a vertex kernel, with padded indices and room for as many records. The application keeps what the
            // bindings and vertex buffers name alive.
            unsafe { shader.kernel.start(frame, &params) };
            params.instance = params.instance.wrapping_add(1);
            params.records += count * params.record_bytes as usize;
        }
        let first_id = segment.first_id.wrapping_add(segment.primitives.start);
        let (corners, mut ids) = (&mut self.corners[..corner_count * instances], Ids::CountingFrom(first_id));
        if instances > 1 {
            (corner_count..corners.len())
                .for_each(|index| corners[index] = corners[index - corner_count] + count as u32);
            self.ids.clear();
            (0..instances).for_each(|_| self.ids.extend(segment.primitives.clone()));
            ids = Ids::Listed(&self.ids);
        }
        Mesh { records, corners, corners_of_each: item.setup.topology.corners(), ids }
    }

    /// Returns the number of corners and of distinct vertices.
    fn assemble(&mut self, item: &DrawItem, segment: &Segment) -> (usize, usize) {
        let corners = self.read_corners(item, segment);
        let (distinct, guesses, mut count) = (&mut *self.distinct, &mut *self.guesses, 0);
        // No branch depends on the index, since meshes hit and miss in no pattern.
        for corner in &mut self.corners[..corners] {
            let index = *corner;
            let guess = usize::from(guesses[index as usize % CAPACITY]);
            let is_known = (guess < count) & (distinct[guess % CAPACITY] == index);
            let place = std::hint::select_unpredictable(is_known, guess, count);
            distinct[count % CAPACITY] = index;
            guesses[index as usize % CAPACITY] = place as u16;
            *corner = place as u32;
            count += usize::from(!is_known);
        }
        (corners, count)
    }

    /// Fills `corners` with vertex indices, and returns how many.
    fn read_corners(&mut self, item: &DrawItem, segment: &Segment) -> usize {
        let topology = item.setup.topology;
        let corners = &mut self.corners[..segment.primitives.len() * topology.corners()];
        if topology.is_plain_list() {
            item.draw.read_vertices(segment.run.start + segment.primitives.start * topology.corners() as u32, corners);
            return corners.len();
        }
        for (primitive, corners) in segment.primitives.clone().zip(corners.chunks_mut(topology.corners())) {
            for (corner, offset) in corners.chunks_mut(1).zip(topology.primitive(primitive, segment.run.len() as u32)) {
                item.draw.read_vertices(segment.run.start + offset, corner);
            }
        }
        corners.len()
    }
}
