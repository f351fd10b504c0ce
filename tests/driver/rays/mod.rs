//! Acceleration structures, ray queries and ray tracing pipelines.

#![allow(unsafe_code, clippy::undocumented_unsafe_blocks, reason = "commands of extensions, on live objects")]

mod hits;
mod pipelines;
mod queries;
mod stored;
mod structures;

use bytemuck::{Pod, Zeroable};
use kiln_toolkit::scene::space::Vector;

use crate::gpu::{Binding, Geometry, Gpu, Options, Structure};
use crate::support::{glsl, gpu_with};

type Triangle = [Vector; 3];

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
struct Ray {
    origin: Vector,
    start: f32,
    direction: Vector,
    end: f32,
}

fn ray(origin: Vector, direction: Vector) -> Ray {
    Ray { origin, start: 0.0, direction, end: 1e9 }
}

/// Along z, from a point at which it is zero.
fn ahead(x: f32, y: f32) -> Ray {
    ray([x, y, 0.0], [0.0, 0.0, 1.0])
}

/// It covers the points whose x and y are positive, with a sum below one.
fn corner(z: f32) -> Triangle {
    [[0.0, 0.0, z], [1.0, 0.0, z], [0.0, 1.0, z]]
}

fn options() -> Options<'static> {
    Options { ray_tracing: true, binaries: true, ..Options::default() }
}

fn gpu() -> Gpu {
    gpu_with(&[], options())
}

/// Numbers from -1 to 1 that are the same on every platform.
fn random(seed: u32) -> impl FnMut() -> f32 {
    let mut state = seed;
    move || {
        state = state.wrapping_mul(747_796_405).wrapping_add(2_891_336_453);
        ((state ^ state >> 15).wrapping_mul(0x2c1b_3c6d) >> 8) as f32 / (1 << 23) as f32 - 1.0
    }
}

/// Small triangles all over the cube from -1 to 1.
fn confetti(count: usize, size: f32) -> Vec<Triangle> {
    let mut next = random(1);
    Vec::from_iter((0..count).map(|_| [[next(), next(), next()]; 3].map(|point| point.map(|it| it + size * next()))))
}

fn soup(gpu: &Gpu, triangles: &[Triangle]) -> Geometry {
    gpu.triangles(triangles.as_flattened(), &Vec::from_iter(0..3 * triangles.len() as u32))
}

fn world_of(gpu: &Gpu, geometry: Geometry) -> Structure {
    gpu.world(&[gpu.structure(&[geometry])])
}

/// Starts a query `q` for each ray. `body` sets `result`, a `vec4`, and its macros stand for the functions of `q`.
fn ask(gpu: &Gpu, world: Structure, rays: &[Ray], flags: &str, body: &str) -> Vec<[f32; 4]> {
    let source = format!(
        "#extension GL_EXT_ray_query : require
        layout(local_size_x = 32) in;
        struct Ray {{ vec3 origin; float start; vec3 direction; float end; }};
        layout(binding = 0) uniform accelerationStructureEXT world;
        layout(binding = 1) buffer Rays {{ Ray rays[]; }};
        layout(binding = 2) buffer Results {{ vec4 results[]; }};
        #define PROCEED rayQueryProceedEXT(q)
        #define HIT(what) rayQueryGetIntersection##what##EXT(q, true)
        #define CANDIDATE(what) rayQueryGetIntersection##what##EXT(q, false)
        void main() {{
            uint i = gl_GlobalInvocationID.x;
            if (i >= rays.length()) return;
            rayQueryEXT q;
            rayQueryInitializeEXT(q, world, {flags}, 0x0f, rays[i].origin, rays[i].start, rays[i].direction, rays[i].end);
            vec4 result = vec4(0);
            {body}
            results[i] = result;
        }}"
    );
    let results = gpu.empty_buffer(16 * rays.len());
    let bindings = [Binding::Structure(world), Binding::Storage(gpu.buffer(rays)), Binding::Storage(results)];
    let pipeline = gpu.compute(&glsl("comp", &source), gpu.bindings(&bindings));
    gpu.run(|commands| {
        commands.bind(pipeline);
        commands.dispatch([rays.len().div_ceil(32) as u32, 1, 1]);
    });
    gpu.read(results)
}

const MISS: [f32; 4] = [-1.0; 4];

/// Each ray's nearest hit: its primitive, its distance and its barycentric coordinates.
fn nearest(gpu: &Gpu, world: Structure, rays: &[Ray]) -> Vec<[f32; 4]> {
    let body =
        "while (PROCEED) {} result = HIT(Type) == 0 ? vec4(-1) : vec4(HIT(PrimitiveIndex), HIT(T), HIT(Barycentrics));";
    ask(gpu, world, rays, "0", body)
}
