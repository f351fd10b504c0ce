//! Embree 3 as a yardstick. It is loaded when it is asked for, so building the benchmark does not need it.
#![allow(unsafe_code)]

use std::{ptr, thread};

use libloading::Library;
use parking_lot::Mutex;

use crate::ray_scene::{Hit, Kind, MISS, Ray};
use crate::rays::{Timer, Tracer};
use crate::scene::mesh::{Mesh, Vertex};

/// Calls a function of the library, whose parameters are the types of the arguments.
macro_rules! call {
    ($library:expr, $name:ident($($argument:expr => $type:ty),*) $(-> $result:ty)?) => {
        // SAFETY: the types are those of `rtcore.h`, and the objects and the arrays are alive.
        unsafe {
            let name = stringify!($name).as_bytes();
            $library.get::<unsafe extern "C" fn($($type),*) $(-> $result)?>(name).expect("Embree 3")($($argument),*)
        }
    };
}

/// The words of an `RTCRayHit`, each as a row of `N` lanes.
#[repr(C, align(32))]
struct Packet<const N: usize>([[u32; N]; 20]);
const END: usize = 8;
const PRIMITIVE: usize = 17;

/// An `RTCIntersectContext`.
#[repr(C)]
struct Context(u32, usize, u32);
const COHERENT: u32 = 1;

pub struct Embree {
    /// Its threads outlive this, so it stays loaded.
    library: &'static Library,
    device: usize,
    geometry: usize,
    scene: usize,
    _arrays: (Vec<Vertex>, Vec<u32>),
}

impl Embree {
    pub fn new(mesh: &Mesh) -> Self {
        const TRIANGLES: u32 = 0;
        // SAFETY: the library is sound to load.
        let library = unsafe { Library::new("libembree3.so.3") }.expect("libembree-dev is installed");
        let library = &*Box::leak(Box::new(library));
        let device = call!(library, rtcNewDevice(ptr::null() => *const u8) -> usize);
        let geometry = call!(library, rtcNewGeometry(device => usize, TRIANGLES => u32) -> usize);
        let (vertices, indices) = (mesh.vertices.clone(), mesh.indices.clone());
        // Indices as `UINT3`, and vertices as `FLOAT3`.
        for (kind, format, start, stride, count) in [
            (0, 0x5003, indices.as_ptr().cast(), 12, indices.len() / 3),
            (1, 0x9003, vertices.as_ptr().cast(), size_of::<Vertex>(), vertices.len()),
        ] {
            call!(library, rtcSetSharedGeometryBuffer(geometry => usize, kind => u32, 0 => u32, format => u32,
                start => *const u8, 0 => usize, stride => usize, count => usize));
        }
        call!(library, rtcCommitGeometry(geometry => usize));
        Self { library, device, geometry, scene: 0, _arrays: (vertices, indices) }
    }

    /// On as many threads as a driver has. `trace` is given a packet to fill in.
    fn in_packets<const N: usize>(
        rays: &[Ray],
        kind: Kind,
        hits: &mut [Hit],
        trace: impl Fn(&mut Context, &mut Packet<N>) + Sync,
    ) {
        let tasks = Mutex::new(rays.chunks(1024).zip(hits.chunks_mut(1024)));
        let work = || {
            let mut context = Context(if kind == Kind::Diffuse { 0 } else { COHERENT }, 0, MISS);
            for (rays, hits) in std::iter::from_fn(|| tasks.lock().next()) {
                for (rays, hits) in rays.chunks(N).zip(hits.chunks_mut(N)) {
                    let mut packet = Packet([[MISS; N]; 20]);
                    for (lane, ray) in rays.iter().enumerate() {
                        let [a, b, c, start, x, y, z, end]: [u32; 8] = bytemuck::cast(*ray);
                        let words = [a, b, c, start, x, y, z, 0, end, MISS, 0, 0];
                        packet.0.iter_mut().zip(words).for_each(|(row, word)| row[lane] = word);
                    }
                    trace(&mut context, &mut packet);
                    for (lane, hit) in hits.iter_mut().enumerate() {
                        let is_occluded = f32::from_bits(packet.0[END][lane]) < 0.0;
                        *hit = if is_occluded { 0 } else { packet.0[PRIMITIVE][lane] };
                    }
                }
            }
        };
        thread::scope(|scope| {
            (0..thread::available_parallelism().map_or(1, usize::from)).for_each(|_| _ = scope.spawn(work))
        });
    }
}

impl Tracer for Embree {
    fn build(&mut self) {
        // It must be watertight, as Vulkan is.
        const ROBUST: u32 = 4;
        if self.scene != 0 {
            call!(self.library, rtcReleaseScene(self.scene => usize));
        }
        self.scene = call!(self.library, rtcNewScene(self.device => usize) -> usize);
        call!(self.library, rtcSetSceneFlags(self.scene => usize, ROBUST => u32));
        call!(self.library, rtcAttachGeometry(self.scene => usize, self.geometry => usize) -> u32);
        call!(self.library, rtcCommitScene(self.scene => usize));
    }

    /// One ray at a time, and then in packets of eight.
    fn trace(&self, rays: &[Ray], kind: Kind, timer: Timer) -> Vec<Hit> {
        type Single = unsafe extern "C" fn(usize, &mut Context, &mut Packet<1>);
        type Eight = unsafe extern "C" fn(*const u32, usize, &mut Context, &mut Packet<8>);
        let (verb, mut hits) = (if kind == Kind::Shadow { "rtcOccluded" } else { "rtcIntersect" }, vec![0; rays.len()]);
        let valid = Packet([[u32::MAX; 8]; 20]);
        // SAFETY: the types are those of `rtcore.h`, and the scene is committed.
        unsafe {
            let single = *self.library.get::<Single>(format!("{verb}1").as_bytes()).expect("Embree 3");
            let eight = *self.library.get::<Eight>(format!("{verb}8").as_bytes()).expect("Embree 3");
            timer(&mut || {
                Self::in_packets(rays, kind, &mut hits, |context, packet| single(self.scene, context, packet))
            });
            timer(&mut || {
                Self::in_packets(rays, kind, &mut hits, |context, packet| {
                    eight(valid.0[0].as_ptr(), self.scene, context, packet)
                });
            });
        }
        hits
    }
}
