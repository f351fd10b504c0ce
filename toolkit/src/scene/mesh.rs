//! Triangle meshes from parametric surfaces.

use std::ops::Range;

use super::space::{Vector, cross, difference, unit};

#[repr(C)]
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
pub struct Vertex {
    pub position: Vector,
    normal: Vector,
    uv: [f32; 2],
}

#[derive(Default)]
pub struct Mesh {
    pub vertices: Vec<Vertex>,
    pub indices: Vec<u32>,
}

impl Mesh {
    /// Adds the surface that `point` traces as u and v go from 0 to 1, and returns the range of its indices.
    /// It faces the side from which u runs to the right and v up.
    pub fn add(&mut self, [columns, rows]: [u32; 2], point: impl Fn(f32, f32) -> Vector) -> Range<u32> {
        const STEP: f32 = 1e-3;
        let (first_vertex, first_index) = (self.vertices.len() as u32, self.indices.len() as u32);
        self.vertices.extend((0..(columns + 1) * (rows + 1)).map(|i| {
            let (u, v) = ((i % (columns + 1)) as f32 / columns as f32, (i / (columns + 1)) as f32 / rows as f32);
            let position = point(u, v);
            let normal = cross(difference(point(u + STEP, v), position), difference(point(u, v + STEP), position));
            Vertex { position, normal: unit(normal), uv: [u, v] }
        }));
        self.indices.reserve_exact((6 * columns * rows) as usize);
        for cell in 0..columns * rows {
            let corner = first_vertex + cell + cell / columns;
            self.indices.extend([0, 1, columns + 2, 0, columns + 2, columns + 1].map(|offset| corner + offset));
        }
        first_index..self.indices.len() as u32
    }
}
