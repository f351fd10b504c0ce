//! The triangles and the rays that every ray tracer is given.

use std::f32::consts::TAU;

use crate::measure::scatter;
use crate::scene::mesh::Mesh;
use crate::scene::space::{Vector, cross, difference, dot, unit};

pub const SIZE: [u32; 2] = [960, 540];
/// Rays lie in squares of this side, one square after the other, as neighbouring invocations would make them.
const SQUARE: u32 = 4;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Primary,
    Shadow,
    Diffuse,
}

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct Ray {
    pub origin: Vector,
    pub start: f32,
    pub direction: Vector,
    pub end: f32,
}

/// A triangle's index, or [`MISS`]. A shadow ray that hits anything gives zero.
pub type Hit = u32;
pub const MISS: Hit = u32::MAX;

/// A heap of knobbly rings in a room, of `scale` million triangles.
pub fn heap(scale: u32) -> Mesh {
    let mut mesh = Mesh::default();
    for ring in 0..40 {
        let random = |k: u32| 2.0 * scatter(8 * ring + k) - 1.0;
        let axis = unit([random(0), random(1), random(2)]);
        let across = unit(cross(axis, [0.3, 0.5, 0.8]));
        let (along, centre) = (cross(axis, across), [5.0 * random(3), 2.5 + 1.8 * random(4), 2.5 * random(5)]);
        mesh.add([250 * scale, 50], |u, v| {
            let tube = 0.3 + 0.03 * (24.0 * TAU * u).sin() * (5.0 * TAU * v).sin();
            let ((sin_u, cos_u), (sin_v, cos_v)) = ((TAU * u).sin_cos(), (TAU * v).sin_cos());
            let reach = 1.0 + tube * cos_v;
            [0, 1, 2].map(|i| centre[i] + reach * (cos_u * across[i] + sin_u * along[i]) + tube * sin_v * axis[i])
        });
    }
    for side in 0..6 {
        mesh.add([1, 1], |u, v| {
            let mut corner = [(side % 2) as f32, u, v];
            corner.rotate_right(side / 2);
            [24.0 * corner[0] - 12.0, 12.0 * corner[1] - 0.7, 24.0 * corner[2] - 8.0]
        });
    }
    mesh
}

/// It stands before the lower part of the heap.
pub fn fence() -> Mesh {
    let mut mesh = Mesh::default();
    mesh.add([12, 2], |u, v| [12.0 * u - 6.0, 2.7 * v - 0.7, 4.5]);
    mesh
}

pub fn primary_rays() -> Vec<Ray> {
    let ([width, height], area) = (SIZE, SQUARE * SQUARE);
    Vec::from_iter((0..width * height).map(|i| {
        let (square, columns) = (i / area, width / SQUARE);
        let (x, y) = (square % columns * SQUARE + i % SQUARE, square / columns * SQUARE + i % area / SQUARE);
        let [x, y] = [(x, width), (y, height)].map(|(at, size)| (at as f32 + 0.5 - size as f32 / 2.0) / width as f32);
        Ray { origin: [0.1, 3.3, 11.0], start: 0.0, direction: unit([x, -y - 0.08, -1.0]), end: 100.0 }
    }))
}

/// From where the primary rays hit: towards one lamp, or anywhere in proportion to the cosine.
pub fn secondary_rays(kind: Kind, mesh: &Mesh, hits: &[Hit]) -> Vec<Ray> {
    Vec::from_iter(primary_rays().into_iter().zip(hits).zip(0..).map(|((ray, &hit), i)| {
        let Some(indices) = mesh.indices.as_chunks::<3>().0.get(hit as usize) else { return ray };
        let [a, b, c] = indices.map(|index| mesh.vertices[index as usize].position);
        let normal = unit(cross(difference(b, a), difference(c, a)));
        let normal = normal.map(|it| -it * dot(normal, ray.direction).signum());
        let distance = dot(difference(a, ray.origin), normal) / dot(ray.direction, normal);
        let origin = [0, 1, 2].map(|i| ray.origin[i] + distance * ray.direction[i] + 1e-3 * normal[i]);
        if kind == Kind::Shadow {
            return Ray { origin, start: 0.0, direction: difference([-5.0, 10.0, 9.0], origin), end: 1.0 };
        }
        let (z, (sin, cos)) = (2.0 * scatter(2 * i) - 1.0, (TAU * scatter(2 * i + 1)).sin_cos());
        let reach = (1.0 - z * z).sqrt();
        Ray { origin, direction: unit(difference(normal, [reach * cos, reach * sin, z])), ..ray }
    }))
}

/// Gives each triangle a colour that is unlike its neighbours', so that comparing pictures compares hits.
pub fn picture(hits: &[Hit]) -> Vec<u8> {
    hits.iter().flat_map(|hit| hit.wrapping_mul(0x9e37_79b1).to_le_bytes()).collect()
}
