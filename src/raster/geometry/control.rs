//! Runs tessellation control kernels.
#![allow(unsafe_code)]

use smallvec::SmallVec;

use super::invocations::{Corners, Source};
use super::mesh::{Ids, Mesh};
use crate::codegen::Line;
use crate::pipeline::Executable;
use crate::pipeline::kernel::params::PrimitiveParams;
use crate::pipeline::kernel::record::Layout;
use crate::raster::Counter;
use crate::raster::records::{Row, Store};

#[derive(Default)]
pub struct Control {
    corners: Corners,
    store: Store,
    workspace: Vec<Line>,
}

/// What a control shader made of one patch.
pub struct Patch<'a> {
    /// Just this patch.
    pub source: Source<'a>,
    /// Of the patch as a whole.
    pub record: &'a [Row],
}

impl Control {
    pub fn run(&mut self, shader: &Executable, source: &Source<'_>, mut visit: impl FnMut(&Patch<'_>)) {
        let size = source.item.setup.tessellation.output_vertices.unwrap_or(1) as usize;
        let (lanes, total) = (shader.interface.lanes as usize, source.mesh.primitive_count());
        source.item.count(Counter::CONTROL_PATCHES, total);
        // A group is the patches that fit in one vector, or else the vectors of one patch.
        let (group, subgroups) = ((lanes / size).max(1), size.div_ceil(lanes));
        let all_corners: SmallVec<[u32; 32]> = (0..(group * size) as u32).collect();
        for first in (0..total).step_by(group) {
            let count = group.min(total - first);
            self.store.used_rows = 0;
            let [vertices, patches] = [count * size, count].map(|count| self.store.allocate(&Layout::FULL, 0, count));
            self.store.rows[..self.store.used_rows].fill(Row::default());
            let (frames, private) = shader.workspace(&mut self.workspace, subgroups);
            let params = (0..subgroups).map(|subgroup| {
                let start = first * size + subgroup * lanes;
                let private = &mut private[subgroup * shader.interface.private_lines..];
                PrimitiveParams {
                    records: self.store.address(vertices),
                    patches: self.store.address(patches),
                    output_count: size as u32,
                    ..source.params(
                        shader,
                        start..(start + lanes).min((first + count) * size),
                        size,
                        &mut self.corners,
                        private,
                    )
                }
            });
            let params: SmallVec<[_; 4]> = params.collect();
            // SAFETY: a control kernel, with zeroed records for the group's patches and their vertices. The
            // application keeps what the bindings name alive.
            unsafe { shader.kernel.run_together(frames, &params) };
            for (index, corners) in all_corners.chunks(size).take(count).enumerate() {
                let ids = Ids::All(source.mesh.id((first + index) as u32));
                let mesh = Mesh { records: vertices, corners, corners_of_each: size, ids };
                let source = Source { store: &self.store, mesh, layout: &Layout::FULL, ..*source };
                visit(&Patch { source, record: &self.store.rows[patches.first_row(index as u32) as usize..] });
            }
        }
    }
}
