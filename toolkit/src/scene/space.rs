//! The little geometry that the scene needs. In the world, y is up.

use std::array;

pub type Vector = [f32; 3];
/// Rows, so a shader multiplies a point by it from the left.
pub type Matrix = [[f32; 4]; 4];

pub fn difference(a: Vector, b: Vector) -> Vector {
    array::from_fn(|i| a[i] - b[i])
}

pub fn dot(a: Vector, b: Vector) -> f32 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

pub fn cross(a: Vector, b: Vector) -> Vector {
    array::from_fn(|i| a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3])
}

pub fn unit(vector: Vector) -> Vector {
    let length = dot(vector, vector).sqrt().max(f32::MIN_POSITIVE);
    vector.map(|it| it / length)
}

/// The rows that give a point's distances to the right of `origin`, below it and before it.
fn looking(origin: Vector, forward: Vector) -> [[f32; 4]; 3] {
    let right = unit(cross(forward, [0.0, 1.0, 0.0]));
    [right, unit(cross(forward, right)), unit(forward)].map(|axis| [axis[0], axis[1], axis[2], -dot(axis, origin)])
}

fn scaled(row: [f32; 4], scale: f32, offset: f32) -> [f32; 4] {
    [row[0] * scale, row[1] * scale, row[2] * scale, row[3] * scale + offset]
}

/// A camera with its near plane at 1 and no far plane. `zoom` is its focal length over half the picture's height.
pub fn perspective(eye: Vector, target: Vector, zoom: f32, aspect: f32) -> Matrix {
    let [right, down, forward] = looking(eye, difference(target, eye));
    [scaled(right, zoom / aspect, 0.0), scaled(down, zoom, 0.0), scaled(forward, 1.0, -1.0), forward]
}

/// The view of a distant light on what is within `radius` of `centre`, and twice as far along its rays.
pub fn orthographic(towards_light: Vector, centre: Vector, radius: f32) -> Matrix {
    let [right, down, forward] = looking(centre, towards_light.map(|it| -it));
    [
        scaled(right, 1.0 / radius, 0.0),
        scaled(down, 1.0 / radius, 0.0),
        scaled(forward, 0.25 / radius, 0.5),
        [0.0, 0.0, 0.0, 1.0],
    ]
}
