//! From shaded vertices to binned triangles: rejection, facing and bounds.

use ash::vk;

use super::mesh::Mesh;
use super::small::{FEWEST_TRIANGLES, Points};
use super::stipple::Stipple;
use crate::abi::Isa;
use crate::pipeline::Executable;
use crate::pipeline::kernel::params::{BACK_FACING, SUBPIXELS, outcode, row, tile};
use crate::pipeline::kernel::{fragment, record};
use crate::raster::bins::{Batch, Binner, Triangle, coverage_of, subpixels};
use crate::raster::pass::Pass;
use crate::raster::records::Row;
use crate::raster::rect::Rect;
use crate::raster::setup::Setup;
use crate::raster::work::{DrawItem, Segment};

/// A vertex is named by the first row of its record.
pub type Vertex = u32;

/// One mesh on its way to the bins.
pub struct Primitives<'a> {
    pass: &'a Pass,
    segment: &'a Segment,
    pub setup: &'a Setup,
    pub outputs: &'a record::Layout,
    pub inputs: &'a fragment::Interface,
    pub mesh: &'a Mesh<'a>,
    pub batch: &'a mut Batch,
    binner: &'a mut Binner,
    /// The lowest and the highest position of a sample in its pixel, in sub-pixels, on either axis.
    sample_range: [i32; 2],
    /// Of the current primitive.
    id: u32,
    layer: u32,
    pub viewport: usize,
    pub provoking: Vertex,
    /// The depth slope of the polygon that is being outlined.
    pub slope: f32,
    pub stipple: Stipple,
}

/// Twice the area, positive if the corners run clockwise on the screen.
pub fn doubled_area([a, b, c]: [[i32; 2]; 3]) -> i64 {
    let step = |to: [i32; 2], axis: usize| i64::from(to[axis]) - i64::from(a[axis]);
    step(b, 0) * step(c, 1) - step(c, 0) * step(b, 1)
}

/// Whether a tile reaches the inner side of each edge of a clockwise triangle.
fn may_touch(corners: [[i32; 2]; 3], tile: [u32; 2]) -> bool {
    (0..3).all(|edge| {
        let (from, to) = (corners[edge], corners[(edge + 1) % 3]);
        let side = |index: u32, is_far: bool| ((index + u32::from(is_far)) * tile::SIZE) as i32 * SUBPIXELS;
        doubled_area([from, to, [side(tile[0], from[1] > to[1]), side(tile[1], to[0] > from[0])]]) >= 0
    })
}

impl<'a> Primitives<'a> {
    pub fn new(
        pass: &'a Pass,
        item: &'a DrawItem,
        fragment: &'a Executable,
        segment: &'a Segment,
        mesh: &'a Mesh<'a>,
        batch: &'a mut Batch,
        binner: &'a mut Binner,
    ) -> Self {
        Self {
            pass,
            segment,
            setup: &item.setup,
            outputs: &item.program.last_before_rasterization().interface.records,
            inputs: &fragment.interface.fragment,
            mesh,
            batch,
            binner,
            sample_range: item.setup.coverage_range.map(|at| i32::from(at) * SUBPIXELS / 16),
            id: 0,
            layer: segment.view,
            viewport: 0,
            provoking: 0,
            slope: 0.0,
            stipple: Stipple::default(),
        }
    }

    pub fn draw(&mut self, points: &mut Points, isa: Isa) {
        let is_plain = !self.setup.is_outlined && !self.is_routed() && self.inputs.samples == 1;
        if is_plain && self.mesh.corners.len() >= 3 * FEWEST_TRIANGLES {
            return self.draw_by_vectors(points, isa);
        }
        match self.mesh.corners_of_each {
            1 => self.for_each(|this, [point], outcodes| {
                if outcodes & outcode::CLIP == 0 {
                    this.point(point, 0);
                }
            }),
            2 => self.for_each(|this, ends, outcodes| {
                this.continue_stipple(ends);
                this.clip_line(ends, outcodes);
            }),
            _ => self.for_each(Self::triangle),
        }
    }

    fn for_each<const N: usize>(&mut self, draw: impl Fn(&mut Self, [Vertex; N], u32) + Copy) {
        let mesh = self.mesh;
        for (index, corners) in (0..).zip(mesh.corners.as_chunks::<N>().0) {
            self.primitive(index, corners.map(|corner| mesh.records.first_row(corner)), draw);
        }
    }

    /// Calls `draw` with the mesh's primitive of this index and the union of its outcodes, if it may be visible.
    #[inline]
    pub fn primitive<const N: usize>(
        &mut self,
        index: u32,
        vertices: [Vertex; N],
        draw: impl Fn(&mut Self, [Vertex; N], u32),
    ) {
        let codes = vertices.iter().map(|&vertex| self.row(vertex, row::HEADER)[row::OUTCODE]);
        let (all, any) = codes.fold((outcode::REJECT, 0), |(all, any), code| (all & code, any | code));
        self.id = self.mesh.id(index);
        self.provoking = vertices[usize::from(N == 2 && self.setup.topology.provokes_last)];
        if all == 0 {
            if self.is_routed() {
                self.route();
            }
            draw(self, vertices, any);
        }
    }

    fn is_routed(&self) -> bool {
        self.outputs.writes_layer || self.outputs.writes_viewport
    }

    /// Takes the layer and viewport from the provoking vertex.
    fn route(&mut self) {
        let header = self.row(self.provoking, row::HEADER);
        self.viewport = header[row::VIEWPORT] as usize;
        if self.pass.view_mask == 0 {
            // OpenGL ignores the layer where there is only one, and its drivers on Vulkan rely on this.
            self.layer = header[row::LAYER].min(self.pass.layers.saturating_sub(1));
        }
    }

    #[inline]
    pub fn row(&self, vertex: Vertex, index: usize) -> Row {
        self.batch.records.rows[vertex as usize + index]
    }

    #[inline]
    pub fn floats(&self, vertex: Vertex, index: usize) -> [f32; 4] {
        self.row(vertex, index).map(f32::from_bits)
    }

    pub fn set_floats(&mut self, vertex: Vertex, index: usize, values: [f32; 4]) {
        self.batch.records.rows[vertex as usize + index] = values.map(f32::to_bits);
    }

    /// In sub-pixels.
    #[inline]
    pub fn position(&self, vertex: Vertex) -> [i32; 2] {
        subpixels(self.row(vertex, row::SCREEN))
    }

    /// A new record like `source`'s, with the provoking vertex's flat words.
    pub fn copy(&mut self, source: Vertex) -> Vertex {
        let (source, rows) = (source as usize, self.mesh.records.rows as usize);
        let copy = self.batch.records.add_rows(rows);
        self.batch.records.rows.copy_within(source..source + rows, copy);
        let words = self.batch.records.rows.as_flattened_mut();
        let mut flat = self.inputs.flat_words;
        while flat != 0 {
            let word = 4 * row::VARYINGS + flat.trailing_zeros() as usize;
            words[4 * copy + word] = words[4 * self.provoking as usize + word];
            flat &= flat - 1;
        }
        copy as Vertex
    }

    #[inline]
    pub fn triangle(&mut self, vertices: [Vertex; 3], outcodes: u32) {
        if outcodes & outcode::CLIP != 0 || self.setup.is_outlined {
            self.clip_triangle(vertices, outcodes);
        } else {
            self.fill(vertices);
        }
    }

    #[inline]
    pub fn fill(&mut self, vertices: [Vertex; 3]) {
        let points = [self.position(vertices[0]), self.position(vertices[1]), self.position(vertices[2])];
        let area = doubled_area(points);
        if let Some(facing) = self.facing(area) {
            self.bin(vertices, points, area, facing);
        }
    }

    /// [`BACK_FACING`] or zero, or `None` if the polygon is culled.
    #[inline]
    pub fn facing(&self, area: i64) -> Option<u32> {
        let state = &self.setup.state;
        let is_front = if state.front_face == vk::FrontFace::CLOCKWISE { area > 0 } else { area < 0 };
        let (side, facing) =
            if is_front { (vk::CullModeFlags::FRONT, 0) } else { (vk::CullModeFlags::BACK, BACK_FACING) };
        (!state.cull_mode.contains(side)).then_some(facing)
    }

    #[inline]
    pub fn bin(&mut self, records: [Vertex; 3], [a, b, c]: [[i32; 2]; 3], area: i64, facing: u32) {
        const SHIFT: u32 = SUBPIXELS.ilog2();
        let [lowest, highest] = self.sample_range;
        let whole = Rect {
            min: [0, 1].map(|axis| (a[axis].min(b[axis]).min(c[axis]) - highest + SUBPIXELS - 1) >> SHIFT),
            end: [0, 1].map(|axis| (a[axis].max(b[axis]).max(c[axis]) - lowest + SUBPIXELS) >> SHIFT),
        };
        let bounds = whole.intersect(self.setup.scissors[self.viewport]);
        if bounds.is_empty() | (area == 0) {
            return;
        }
        let triangle = self.new_triangle(self.id, records, facing);
        let triangle = Triangle { bounds, is_cut: bounds != whole, is_clockwise: area > 0, ..triangle };
        if bounds.size()[0].min(bounds.size()[1]) <= tile::SIZE as i32 {
            return self.add(triangle);
        }
        let corners = if area > 0 { [a, b, c] } else { [a, c, b] };
        self.binner.add(self.batch, self.pass, triangle, self.layer, |tile| may_touch(corners, tile));
    }

    /// For one sample. The records are the top left, top right and bottom left corners.
    pub fn bin_rectangle(&mut self, records: [Vertex; 3], facing: u32) {
        let sample = self.setup.coverage_locations[0];
        let pixel = |vertex: Vertex, axis: usize| {
            (self.position(vertex)[axis] - i32::from(sample[axis]) * SUBPIXELS / 16 + SUBPIXELS - 1)
                >> SUBPIXELS.ilog2()
        };
        let whole = Rect {
            min: [pixel(records[0], 0), pixel(records[0], 1)],
            end: [pixel(records[1], 0), pixel(records[2], 1)],
        };
        let bounds = whole.intersect(self.setup.scissors[self.viewport]);
        if !bounds.is_empty() {
            let triangle = self.new_triangle(self.id, records, facing);
            self.add(Triangle { coverage: coverage_of(bounds), bounds, is_cut: true, is_rectangle: true, ..triangle });
        }
    }

    #[inline(always)]
    pub fn new_triangle(&self, id: u32, records: [Vertex; 3], facing: u32) -> Triangle {
        let (flags, item, viewport) = (id << 1 | facing, self.segment.item, self.viewport as u8);
        Triangle { records, flags, item, viewport, ..Triangle::default() }
    }

    #[inline(always)]
    pub fn add(&mut self, triangle: Triangle) {
        self.binner.add(self.batch, self.pass, triangle, self.layer, |_| true);
    }
}
