//! What stands on the table.

use std::f32::consts::TAU;
use std::ops::Range;

use super::mesh::Mesh;

/// In the order of the constants in `glazes.glsl`.
#[derive(Clone, Copy)]
pub enum Glaze {
    Celadon,
    Oxblood,
    Tenmoku,
    Cobalt,
    Ash,
    Turquoise,
    /// Not a glaze, but a persimmon's skin shines like one.
    Fruit,
}

#[derive(Clone, Copy)]
pub enum Material {
    Glazed(Glaze),
    Wood,
    Plaster,
}

impl Material {
    /// The value of `KIND` in `shade.frag`.
    pub fn kind(self) -> usize {
        match self {
            Self::Glazed(_) => 0,
            Self::Wood => 1,
            Self::Plaster => 2,
        }
    }

    pub fn glaze(self) -> u32 {
        if let Self::Glazed(glaze) = self { glaze as u32 } else { 0 }
    }
}

/// Radii and heights in hundredths: up the outside, over the rim and down the inside.
type Profile = [(u8, u8)];

#[rustfmt::skip]
mod profiles {
    use super::Profile;

    pub const MOON_JAR: &Profile = &[(0, 0), (36, 0), (39, 7), (66, 30), (90, 70), (94, 105), (78, 148), (50, 173), (41, 181), (45, 191), (39, 192), (35, 180), (60, 150), (0, 120)];
    pub const BOTTLE: &Profile = &[(0, 0), (25, 0), (27, 7), (45, 25), (54, 58), (42, 98), (20, 135), (12, 175), (14, 210), (23, 231), (19, 232), (10, 208), (0, 170)];
    pub const PLUM_VASE: &Profile = &[(0, 0), (31, 0), (32, 6), (32, 35), (44, 85), (59, 130), (55, 160), (32, 177), (15, 182), (14, 193), (19, 199), (12, 200), (0, 170)];
    pub const STORAGE_JAR: &Profile = &[(0, 0), (40, 0), (44, 5), (58, 40), (68, 85), (62, 115), (42, 132), (39, 141), (47, 149), (42, 153), (34, 140), (52, 110), (0, 60)];
    pub const TEA_BOWL: &Profile = &[(0, 0), (26, 0), (27, 9), (50, 24), (76, 55), (87, 80), (92, 92), (86, 90), (72, 58), (42, 26), (0, 17)];
    pub const DISH: &Profile = &[(0, 0), (42, 0), (44, 6), (72, 15), (96, 31), (107, 39), (102, 41), (88, 30), (60, 16), (0, 11)];
    pub const FRUIT: &Profile = &[(0, 3), (40, 3), (82, 32), (100, 82), (86, 133), (48, 158), (14, 151), (5, 154), (5, 176), (0, 178)];
}

/// A point on the Catmull-Rom spline through `profile`.
fn spline(profile: &Profile, along: f32) -> [f32; 2] {
    let last = profile.len() - 1;
    let segment = ((along * last as f32) as usize).min(last - 1);
    let t = along * last as f32 - segment as f32;
    let knots = [0, 1, 2, 3].map(|i| profile[(segment + i).saturating_sub(1).min(last)]);
    [knots.map(|knot| knot.0), knots.map(|knot| knot.1)].map(|values| {
        let [a, b, c, d] = values.map(|it| f32::from(it) / 100.0);
        b + 0.5 * t * (c - a + t * (2.0 * a - 5.0 * b + 4.0 * c - d + t * (3.0 * (b - c) + d - a)))
    })
}

/// The mesh, and each object's material and indices, from front to back.
pub fn still_life() -> (Mesh, Vec<(Material, Range<u32>)>) {
    use profiles::*;
    let pots = [
        (TEA_BOWL, Glaze::Tenmoku, [-1.75, 0.0, 1.9], 0.68),
        (FRUIT, Glaze::Fruit, [0.05, 0.0, 2.35], 0.26),
        (FRUIT, Glaze::Fruit, [1.3, 0.12, 1.95], 0.29),
        (FRUIT, Glaze::Fruit, [1.88, 0.13, 1.78], 0.27),
        (DISH, Glaze::Turquoise, [1.55, 0.0, 1.8], 0.88),
        (MOON_JAR, Glaze::Celadon, [0.3, 0.0, 0.1], 1.15),
        (STORAGE_JAR, Glaze::Ash, [-2.65, 0.0, 0.1], 1.0),
        (BOTTLE, Glaze::Oxblood, [-1.2, 0.0, -0.55], 1.35),
        (PLUM_VASE, Glaze::Cobalt, [2.4, 0.0, -0.4], 1.3),
    ];
    let mut mesh = Mesh::default();
    let mut objects = Vec::new();
    for (profile, glaze, [x, y, z], size) in pots {
        let indices = mesh.add([64, 5 * profile.len() as u32], |u, v| {
            let [radius, height] = spline(profile, v);
            // Nothing that is thrown by hand is quite round. The seam is at the back.
            let radius = radius * (1.0 + 0.012 * (2.0 * TAU * u + 5.0 * v + x).sin());
            let (sin, cos) = (TAU * u).sin_cos();
            [x - size * radius * sin, y + size * height, z - size * radius * cos]
        });
        objects.push((Material::Glazed(glaze), indices));
    }
    objects.push((Material::Wood, mesh.add([1, 1], |u, v| [16.0 * u - 8.0, 0.0, 6.0 - 8.2 * v])));
    objects.push((Material::Plaster, mesh.add([1, 1], |u, v| [16.0 * u - 8.0, 8.0 * v - 1.0, -2.1])));
    (mesh, objects)
}
