//! One ray on its way through an instance tree and the trees below it. It stops at each candidate that a shader must
//! judge, and goes on from there. Ray queries and ray tracing pipelines are both made of it.
#![allow(unsafe_code)]

use ash::vk::GeometryInstanceFlagsKHR as InstanceFlags;
use bytemuck::{Pod, Zeroable};
use spirv::RayFlags;

use super::bounds::Vector;
use super::layout::{
    Child, GEOMETRY_ROW, Instance, Kind, OPAQUE, PRIMITIVE_ROW, Tree, VERTEX_ROWS, WIDTH, join_address,
};
use super::ray::{Ray, Slabs};
use super::triangles::{Crossings, Shear};
use super::walk::Stack;
use crate::simd::Simd;

/// As `OpRayQueryGetIntersectionTypeKHR` numbers committed hits.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum HitKind {
    None,
    Triangle,
    Box,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Hit {
    kind: u32,
    pub distance: f32,
    pub barycentrics: [f32; 2],
    pub primitive: u32,
    pub geometry: u32,
    pub is_opaque: u32,
    /// `HitKindKHR`, which a triangle's face or an intersection shader decides.
    pub face: u32,
    /// Among the leaves of the instance tree.
    instance: u32,
    /// Where a triangle's vertices are.
    leaf: Child,
    lane: u32,
    padding: u32,
}

impl Hit {
    pub const FRONT_FACE: u32 = 0xfe;
    const BACK_FACE: u32 = 0xff;

    pub fn kind(&self) -> HitKind {
        [HitKind::Triangle, HitKind::Box].into_iter().find(|&kind| kind as u32 == self.kind).unwrap_or(HitKind::None)
    }
}

/// Its methods trust the address in it, so only [`Self::start`] sets that.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Query {
    structure: u64,
    pub(super) ray: Ray,
    pub flags: u32,
    pub(super) mask: u32,
    pub start: f32,
    /// The distance of the committed hit, once there is one.
    pub end: f32,
    /// The instance that it is in, counted from one, and the height of the stack outside it.
    instance: u32,
    floor: u32,
    /// The triangles of this leaf that it has yet to try.
    leaf: Child,
    lanes: u32,
    pub candidate: Hit,
    pub committed: Hit,
    stack: Stack,
}

impl Query {
    /// Flags that are shifted by this much count as well, but shaders do not see them. They are a pipeline's.
    pub const HIDDEN_FLAGS: u32 = 16;

    /// # Safety
    ///
    /// The address is null or that of a structure. It and its instances stay as they are while the query is used.
    #[inline(always)]
    pub unsafe fn start(&mut self, structure: u64, flags: u32, mask: u32, ray: Ray, [start, end]: [f32; 2]) {
        (self.structure, self.ray, self.flags, self.mask, self.start, self.end) =
            (structure, ray, flags, mask & 0xff, start, end);
        (self.candidate, self.committed) = (Hit::zeroed(), Hit { distance: end, ..Hit::zeroed() });
        self.finish();
        if ray.is_proper() && start <= end && end >= 0.0 {
            self.stack.push_root();
        }
    }

    #[inline(always)]
    pub fn finish(&mut self) {
        (self.instance, self.lanes, self.stack.height) = (0, 0, 0);
    }

    #[inline(always)]
    pub fn has_flag(&self, flag: RayFlags) -> bool {
        self.flags & (flag.bits() | flag.bits() << Self::HIDDEN_FLAGS) != 0
    }

    /// Makes the candidate the nearest hit so far. Returns whether that ends the search.
    #[inline(always)]
    pub fn commit(&mut self) -> bool {
        (self.committed, self.end) = (self.candidate, self.candidate.distance);
        let is_last = self.has_flag(RayFlags::TERMINATE_ON_FIRST_HIT_KHR);
        if is_last {
            self.finish();
        }
        is_last
    }

    #[inline(always)]
    fn top(&self) -> Option<Tree<'_>> {
        // SAFETY: the promise of `start`.
        unsafe { Tree::at(self.structure) }
    }

    #[inline(always)]
    pub(super) fn instance_of(&self, hit: &Hit) -> Option<&Instance> {
        self.top()?.instances().get(hit.instance as usize).filter(|_| hit.kind != HitKind::None as u32)
    }

    /// Its instance's share of the index of a hit group.
    pub fn record_offset(&self, hit: &Hit) -> u32 {
        self.instance_of(hit).map_or(0, |instance| instance.record_offset_and_flags & 0xff_ffff)
    }

    pub(super) fn vertices_of(&self, hit: &Hit) -> Option<[Vector; 3]> {
        // SAFETY: the promise of `start`.
        let tree = unsafe { Tree::at(join_address(self.instance_of(hit)?.structure)) }?;
        let leaf = tree.words.get(hit.leaf.words(Kind::Triangles)).filter(|_| hit.kind() == HitKind::Triangle)?;
        let value = |row: usize| f32::from_bits(leaf[row * hit.leaf.count() + hit.lane as usize]);
        Some([0, 3, 6].map(|first| [0, 1, 2].map(|axis| value(VERTEX_ROWS + first + axis))))
    }

    /// Commits opaque triangles by itself. Returns whether it has stopped at a candidate, and not at the end.
    #[inline(always)]
    pub fn proceed<S: Simd>(&mut self) -> bool {
        // SAFETY: the promise of `start`.
        let Some(top) = (unsafe { Tree::at(self.structure) }) else { return false };
        let instances = top.instances();
        loop {
            if let Some(instance) = instances.get((self.instance as usize).wrapping_sub(1))
                && self.search::<S>(instance)
            {
                return true;
            }
            self.instance = 0;
            if self.stack.height == 0 {
                return false;
            }
            let [start, end] = self.interval();
            let Some(leaf) = self.stack.next_leaf(0, top.nodes, &Slabs::<S>::new(&self.ray), start, end) else {
                return false;
            };
            if instances.get(leaf.index()).is_some_and(|instance| instance.custom_index_and_mask >> 24 & self.mask != 0)
            {
                (self.instance, self.floor) = (leaf.index() as u32 + 1, self.stack.height as u32);
                self.stack.push_root();
            }
        }
    }

    /// With no negative zero, so that their bits order as they do.
    #[inline(always)]
    fn interval(&self) -> [f32; 2] {
        [if self.start > 0.0 { self.start } else { 0.0 }, self.end.abs()]
    }

    /// The same within the current instance.
    #[inline(always)]
    fn search<S: Simd>(&mut self, instance: &Instance) -> bool {
        let (ray, floor) = (self.ray.transformed(&instance.to_object), self.floor as usize);
        // SAFETY: the promise of `start`.
        let tree = unsafe { Tree::at(join_address(instance.structure)) };
        let is_wanted = |tree: &Tree<'_>| match tree.kind {
            Kind::Triangles => !self.has_flag(RayFlags::SKIP_TRIANGLES_KHR),
            Kind::Boxes => !self.has_flag(RayFlags::SKIP_AAB_BS_KHR),
            Kind::Instances => false,
        };
        let Some(tree) = tree.filter(is_wanted).filter(|_| ray.is_proper()) else {
            self.stack.height = self.stack.height.min(floor);
            return false;
        };
        let (slabs, shear, mut crossings) = (Slabs::<S>::new(&ray), Shear::new(&ray), Crossings::default());
        let flags = InstanceFlags::from_raw(instance.record_offset_and_flags >> 24);
        let (mut leaf, mut lanes) = (self.leaf, std::mem::take(&mut self.lanes));
        loop {
            if lanes == 0 {
                let [start, end] = self.interval();
                let Some(next) = self.stack.next_leaf(floor, tree.nodes, &slabs, start, end) else { return false };
                (leaf, lanes) = (next, (1 << next.count().min(WIDTH)) - 1);
            }
            let (range, tried) = (leaf.words(tree.kind), std::mem::take(&mut lanes));
            let Some(words) = tree.words.get(range.start..range.end + WIDTH) else { continue };
            if tree.kind == Kind::Boxes {
                if self.consider(words, leaf, 0, flags) {
                    (self.candidate.kind, self.candidate.distance) = (HitKind::Box as u32, self.end);
                    return true;
                }
                continue;
            }
            let mut crossed = shear.test::<S>(words, leaf.count(), tried, [self.start, self.end], &mut crossings);
            while crossed != 0 {
                let lane = nearest(crossed, &crossings.distances);
                crossed &= !(1 << lane);
                let (barycentrics, is_front) = shear.describe(&crossings, lane);
                let is_front = is_front != flags.contains(InstanceFlags::TRIANGLE_FLIP_FACING);
                let culling = if is_front {
                    RayFlags::CULL_FRONT_FACING_TRIANGLES_KHR
                } else {
                    RayFlags::CULL_BACK_FACING_TRIANGLES_KHR
                };
                if self.has_flag(culling) && !flags.contains(InstanceFlags::TRIANGLE_FACING_CULL_DISABLE)
                    || !self.consider(words, leaf, lane, flags)
                {
                    continue;
                }
                let face = if is_front { Hit::FRONT_FACE } else { Hit::BACK_FACE };
                self.candidate = Hit {
                    kind: HitKind::Triangle as u32,
                    distance: crossings.distances[lane],
                    barycentrics,
                    face,
                    ..self.candidate
                };
                if self.candidate.is_opaque == 0 {
                    (self.leaf, self.lanes) = (leaf, crossed);
                    return true;
                }
                if self.commit() {
                    return false;
                }
                break;
            }
        }
    }

    /// Makes a primitive the candidate, unless it is culled for its opacity.
    #[inline(always)]
    fn consider(&mut self, words: &[u32], leaf: Child, lane: usize, flags: InstanceFlags) -> bool {
        let (primitive, geometry) =
            (words[PRIMITIVE_ROW * leaf.count() + lane], words[GEOMETRY_ROW * leaf.count() + lane]);
        let of_instance = flags.contains(InstanceFlags::FORCE_OPAQUE)
            || geometry & OPAQUE != 0 && !flags.contains(InstanceFlags::FORCE_NO_OPAQUE);
        let is_opaque = self.has_flag(RayFlags::OPAQUE_KHR) || of_instance && !self.has_flag(RayFlags::NO_OPAQUE_KHR);
        let (instance, lane) = (self.instance.wrapping_sub(1), lane as u32);
        self.candidate = Hit {
            primitive,
            geometry: geometry & !OPAQUE,
            is_opaque: is_opaque.into(),
            instance,
            leaf,
            lane,
            ..Hit::zeroed()
        };
        !self.has_flag(if is_opaque { RayFlags::CULL_OPAQUE_KHR } else { RayFlags::CULL_NO_OPAQUE_KHR })
    }
}

/// Of equally near ones, the first.
#[inline(always)]
fn nearest(mut lanes: u32, distances: &[f32; WIDTH]) -> usize {
    let mut best = lanes.trailing_zeros() as usize % WIDTH;
    loop {
        lanes &= lanes - 1;
        if lanes == 0 {
            return best;
        }
        let lane = lanes.trailing_zeros() as usize % WIDTH;
        best = if distances[lane] < distances[best] { lane } else { best };
    }
}
