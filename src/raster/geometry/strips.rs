//! Runs geometry kernels, and joins the vertices that they emit into primitives.
#![allow(unsafe_code)]

use super::invocations::{Corners, Source};
use super::mesh::{Ids, Mesh};
use super::output::Output;
use crate::codegen::Line;
use crate::pipeline::Executable;
use crate::pipeline::kernel::params::{Emitted, Mark, PrimitiveParams};
use crate::raster::Counter;
use crate::raster::records::{Records, Store};
use crate::shader::MAX_STREAMS;

pub struct Strips {
    input_corners: Corners,
    /// Room for all that each lane may emit.
    room: Store,
    emitted: Box<Emitted>,
    /// Of the vertices that were emitted, without gaps.
    marks: Vec<Mark>,
    strip: Vec<u32>,
    corners: Vec<u32>,
    ids: Vec<u32>,
    workspace: Vec<Line>,
}

impl Default for Strips {
    fn default() -> Self {
        let (input_corners, room, marks, strip, corners, ids, workspace) = Default::default();
        Self { input_corners, room, emitted: bytemuck::zeroed_box(), marks, strip, corners, ids, workspace }
    }
}

impl Strips {
    pub fn run(&mut self, shader: &Executable, source: &Source<'_>, output: &mut Output<'_>) {
        let interface = &shader.interface;
        let [invocations, most] =
            [interface.modes.invocations, interface.modes.output_vertices].map(|count| count.unwrap_or(1) as usize);
        let (lanes, total) = (interface.lanes as usize, source.mesh.primitive_count() * invocations);
        source.item.count(Counter::GEOMETRY_INVOCATIONS, total);
        self.room.used_rows = 0;
        let room = self.room.allocate(&interface.records, output.read_locations(), lanes * most);
        for first in (0..total).step_by(lanes) {
            let (frame, private) = shader.workspace(&mut self.workspace, 1);
            let params = PrimitiveParams {
                records: self.room.address(room),
                record_bytes: room.bytes_of_each(),
                emitted: std::ptr::from_mut(&mut *self.emitted) as usize,
                ..source.params(shader, first..total.min(first + lanes), invocations, &mut self.input_corners, private)
            };
            // SAFETY: a geometry kernel, with room for all that each lane may emit. The application keeps what the
            // bindings name alive.
            unsafe { shader.kernel.start(frame, &params) };
            let count = self.emitted.counts[..lanes].iter().sum::<u32>() as usize;
            let records = output.batch.records.allocate(&interface.records, output.read_locations(), count);
            self.close_gaps(room, most, lanes, output.batch.records.get_mut(records));
            let streams = self.marks.iter().fold(0u32, |streams, mark| streams | 1 << mark.stream);
            (0..MAX_STREAMS)
                .filter(|stream| streams >> stream & 1 != 0)
                .for_each(|stream| self.join(stream, records, output));
        }
    }

    fn close_gaps(&mut self, room: Records, most: usize, lanes: usize, mut target: &mut [[u32; 4]]) {
        self.marks.clear();
        for (lane, &count) in self.emitted.counts[..lanes].iter().enumerate() {
            let rows = count as usize * room.rows as usize;
            let (part, rest) = target.split_at_mut(rows);
            part.copy_from_slice(&self.room.get(room)[lane * most * room.rows as usize..][..rows]);
            self.marks.extend(&self.emitted.marks[lane * most..][..count as usize]);
            target = rest;
        }
    }

    fn join(&mut self, stream: u32, records: Records, output: &mut Output<'_>) {
        let corners_of_each = output.item.setup.corners;
        let topology = output.item.setup.topology.of_strips(corners_of_each);
        self.corners.clear();
        self.ids.clear();
        for (vertex, mark) in (0..).zip(&self.marks).filter(|(_, mark)| mark.stream == stream) {
            if mark.is_first != 0 {
                self.strip.clear();
            }
            self.strip.push(vertex);
            let Some(index) = self.strip.len().checked_sub(corners_of_each) else { continue };
            let positions = topology.primitive(index as u32, self.strip.len() as u32);
            self.corners.extend(positions[..corners_of_each].iter().map(|&position| self.strip[position as usize]));
            let provoking = if topology.provokes_last { vertex } else { self.strip[index] };
            self.ids.push(self.marks[provoking as usize].primitive_id);
        }
        output.item.count(Counter::GEOMETRY_PRIMITIVES, self.ids.len());
        output.take(&Mesh { records, corners: &self.corners, corners_of_each, ids: Ids::Listed(&self.ids) }, stream);
    }
}
