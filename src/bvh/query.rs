//! One ray on its way through an instance tree and the trees below it. It stops at each candidate that a shader must
//! judge, and goes on from there. Ray queries and ray tracing pipelines are both made of it.
//!
//! It walks the instance tree twice. The first pass enters only the instances that can give no candidate. No shader sees
//! the order of their hits, so rays may take this pass together. The second enters the rest, up to the first one's hit.
#![allow(unsafe_code)]

use ash::vk::GeometryInstanceFlagsKHR as InstanceFlags;
use bytemuck::{Pod, Zeroable};
use spirv::RayFlags;

use super::bounds::Vector;
use super::layout::{
    BOXES, Child, GEOMETRY_ROW, Instance, Kind, Leaf, OPAQUE, PRIMITIVE_ROW, TRANSLUCENT, Tree, VERTEX_ROWS, WIDTH,
    join_address,
};
use super::ray::{Ray, Slabs};
use super::triangles::{Crossings, Shear};
use super::walk::{Columns, ENTRIES_FOR_A_TREE, Stack};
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

    fn place(&self) -> [u32; 3] {
        [self.instance, self.leaf.0, self.lane]
    }

    #[inline(always)]
    pub fn kind(&self) -> HitKind {
        [HitKind::Triangle, HitKind::Box].into_iter().find(|&kind| kind as u32 == self.kind).unwrap_or(HitKind::None)
    }
}

/// Its methods trust the address in it, so only [`Self::start`] sets that.
#[derive(Clone, Copy, Zeroable)]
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
    /// The end that it started with.
    reach: f32,
    progress: u32,
    pass: u32,
    pub candidate: Hit,
    pub committed: Hit,
    stack: Stack<{ 2 * ENTRIES_FOR_A_TREE }>,
}

/// The values of [`Query::progress`].
const FRESH: u32 = 1;
const ALONE: u32 = 0;
const IN_GROUP: u32 = 2;

/// The values of [`Query::pass`].
const OVER: u32 = 0;
const WITHOUT_CANDIDATES: u32 = 1;
const WITH_CANDIDATES: u32 = 2;

impl Query {
    /// Flags that are shifted by this much count as well, but shaders do not see them. They are a pipeline's.
    pub const HIDDEN_FLAGS: u32 = 16;

    /// # Safety
    ///
    /// The address is null or that of a structure. It and its instances stay as they are while the query is used.
    #[inline(always)]
    pub unsafe fn start(&mut self, structure: u64, flags: u32, mask: u32, ray: Ray, [start, end]: [f32; 2]) {
        (self.structure, self.ray, self.flags, self.mask, self.start, self.reach) =
            (structure, ray, flags, mask & 0xff, start, end);
        self.progress = ALONE;
        self.rewind(ray.is_proper() && start <= end && end >= 0.0);
    }

    #[inline(always)]
    fn rewind(&mut self, can_hit: bool) {
        (self.candidate, self.committed) = (Hit::zeroed(), Hit::zeroed());
        (self.end, self.committed.distance) = (self.reach, self.reach);
        self.finish();
        if can_hit {
            (self.progress, self.pass) = (FRESH, WITHOUT_CANDIDATES);
            self.stack.push(Child::ROOT);
        }
    }

    #[inline(always)]
    pub fn finish(&mut self) {
        (self.instance, self.lanes, self.stack.height) = (0, 0, 0);
        (self.progress, self.pass) = (self.progress & IN_GROUP, OVER);
    }

    /// Whether both have yet to take a step, and differ in their rays alone.
    #[inline(always)]
    pub(super) fn starts_like(&self, other: &Self) -> bool {
        (self.progress == FRESH)
            & (self.structure == other.structure)
            & (self.flags == other.flags)
            & (self.mask == other.mask)
    }

    /// Its instance tree, unless its flags leave nothing for the first pass.
    ///
    /// # Safety
    ///
    /// The result is used only while the query is.
    #[inline(always)]
    pub(super) unsafe fn top_for_group<'a>(&self) -> Option<Tree<'a>> {
        // SAFETY: the promise of `start`, and the caller's.
        unsafe { Tree::at(self.structure) }.filter(|_| !self.has_flag(RayFlags::NO_OPAQUE_KHR))
    }

    /// The group takes over its first pass.
    #[inline(always)]
    pub(super) fn join_group(&mut self) {
        (self.progress, self.stack.height) = (IN_GROUP, 0);
    }

    /// Its stack is free while it is in a group.
    #[inline(always)]
    pub(super) fn columns(&mut self) -> Columns<'_> {
        self.stack.columns()
    }

    /// Which hit comes first in a group depends on the other rays. So before a shader learns more than that there is one,
    /// the ray must go again, alone. Returns whether it has to.
    #[inline(always)]
    pub(super) fn rewind_if_unsettled(&mut self) -> bool {
        let must = self.progress == IN_GROUP
            && self.has_flag(RayFlags::TERMINATE_ON_FIRST_HIT_KHR)
            && self.committed.kind() != HitKind::None;
        if must {
            self.rewind(true);
            self.progress = ALONE;
        }
        must
    }

    #[inline(always)]
    pub fn has_flag(&self, flag: RayFlags) -> bool {
        self.flags & (flag.bits() | flag.bits() << Self::HIDDEN_FLAGS) != 0
    }

    /// Makes the candidate the nearest hit so far. Returns whether that ends the search.
    #[inline(always)]
    pub fn commit(&mut self) -> bool {
        self.commit_hit(self.candidate)
    }

    #[inline(always)]
    fn commit_hit(&mut self, hit: Hit) -> bool {
        (self.committed, self.end) = (hit, hit.distance);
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
        self.progress &= IN_GROUP;
        if self.pass == OVER {
            return false;
        }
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
            if self.stack.height == 0 && !self.next_pass(&top) {
                return false;
            }
            let [start, end] = self.interval();
            let Some(leaf) = self.stack.next_leaf(0, top.nodes, &Slabs::<S>::new(&self.ray), start, end) else {
                self.stack.height = 0;
                continue;
            };
            if instances.get(leaf.index()).is_some_and(|instance| self.sees(instance)) {
                (self.instance, self.floor) = (leaf.index() as u32 + 1, self.stack.height as u32);
                self.stack.push(Child::ROOT);
            }
        }
    }

    /// Returns whether there is one.
    #[inline(always)]
    fn next_pass(&mut self, top: &Tree<'_>) -> bool {
        let is_due = self.pass == WITHOUT_CANDIDATES && self.may_find_candidates(top.header.contents);
        self.finish();
        if is_due {
            (self.progress, self.pass) = (ALONE, WITH_CANDIDATES);
            self.stack.push(Child::ROOT);
        }
        is_due
    }

    /// `contents` are as a structure's header has them.
    #[inline(always)]
    fn may_find_candidates(&self, contents: u32) -> bool {
        let is_translucent = contents & TRANSLUCENT != 0 || self.has_flag(RayFlags::NO_OPAQUE_KHR);
        contents & BOXES != 0 || is_translucent && !self.has_flag(RayFlags::OPAQUE_KHR)
    }

    /// With no negative zero, so that their bits order as they do.
    #[inline(always)]
    pub(super) fn interval(&self) -> [f32; 2] {
        [if self.start > 0.0 { self.start } else { 0.0 }, self.end.abs()]
    }

    /// Triangles strictly between these count. Those that tie with a committed triangle are among them.
    #[inline(always)]
    pub(super) fn open_interval(&self) -> [f32; 2] {
        [
            self.start,
            f32::from_bits(self.end.abs().to_bits() + u32::from(self.committed.kind == HitKind::Triangle as u32)),
        ]
    }

    #[inline(always)]
    pub(super) fn sees(&self, instance: &Instance) -> bool {
        instance.custom_index_and_mask >> 24 & self.mask != 0
    }

    /// `None` if the instance belongs to the other pass, or its flags skip that kind of primitive.
    ///
    /// # Safety
    ///
    /// The instance is of its instance tree, and the result is used only while the query is.
    #[inline(always)]
    pub(super) unsafe fn tree_of<'a>(&self, instance: &Instance) -> Option<Tree<'a>> {
        // SAFETY: the promise of `start`, and the caller's.
        let tree = unsafe { Tree::at(join_address(instance.structure)) }?;
        let is_skipped = match tree.kind {
            Kind::Triangles => self.has_flag(RayFlags::SKIP_TRIANGLES_KHR),
            Kind::Boxes => self.has_flag(RayFlags::SKIP_AAB_BS_KHR),
            Kind::Instances => true,
        };
        let is_due = self.may_find_candidates(instance.contents_of(&tree)) == (self.pass == WITH_CANDIDATES);
        (is_due && !is_skipped).then_some(tree)
    }

    /// [`Self::proceed`] within the current instance.
    #[inline(always)]
    fn search<S: Simd>(&mut self, instance: &Instance) -> bool {
        let (ray, floor) = (self.ray.transformed(&instance.to_object), self.floor as usize);
        // SAFETY: `proceed` took the instance from the tree.
        let Some(tree) = unsafe { self.tree_of(instance) }.filter(|_| ray.is_proper()) else {
            self.stack.height = self.stack.height.min(floor);
            return false;
        };
        let (slabs, shear, mut crossings) = (Slabs::<S>::new(&ray), Shear::new(&ray), Crossings::default());
        let (instance, mut leaf) = ((instance, self.instance.wrapping_sub(1)), self.leaf);
        loop {
            let mut lanes = std::mem::take(&mut self.lanes);
            if lanes == 0 {
                let [start, end] = self.interval();
                let Some(next) = self.stack.next_leaf(floor, tree.nodes, &slabs, start, end) else { return false };
                (leaf, lanes) = (next, next.lanes());
            }
            let Some(words) = tree.leaf(leaf) else { continue };
            if tree.kind == Kind::Boxes {
                if let Some(hit) = self.consider(instance, (leaf, words), 0) {
                    self.candidate = Hit { kind: HitKind::Box as u32, distance: self.end, ..hit };
                    return true;
                }
                continue;
            }
            let crossed = shear.test::<S>(words, leaf.count(), lanes, self.open_interval(), &mut crossings);
            if crossed != 0 && self.take_crossings(&shear, &crossings, crossed, instance, (leaf, words)) {
                // Only the end of the whole search leaves the instance.
                return self.instance != 0;
            }
        }
    }

    /// Takes the nearest of a leaf's crossed triangles that is not culled. Returns whether the walk must stop, at a
    /// candidate or for good.
    #[inline(always)]
    pub(super) fn take_crossings(
        &mut self,
        shear: &Shear,
        crossings: &Crossings,
        mut crossed: u32,
        instance: (&Instance, u32),
        leaf: (Child, &Leaf),
    ) -> bool {
        let flags = instance.0.flags();
        while crossed != 0 {
            let lane = nearest(crossed, &crossings.distances);
            crossed &= !(1 << lane);
            let (barycentrics, is_front) = shear.describe(crossings, lane);
            let is_front = is_front != flags.contains(InstanceFlags::TRIANGLE_FLIP_FACING);
            let (culling, face) = if is_front {
                (RayFlags::CULL_FRONT_FACING_TRIANGLES_KHR, Hit::FRONT_FACE)
            } else {
                (RayFlags::CULL_BACK_FACING_TRIANGLES_KHR, Hit::BACK_FACE)
            };
            let is_culled = self.has_flag(culling) && !flags.contains(InstanceFlags::TRIANGLE_FACING_CULL_DISABLE);
            let Some(hit) = self.consider(instance, leaf, lane).filter(|_| !is_culled) else { continue };
            let hit =
                Hit { kind: HitKind::Triangle as u32, distance: crossings.distances[lane], barycentrics, face, ..hit };
            // Of opaque triangles at one distance, the first in memory stands, whichever is met first.
            if hit.distance >= self.end && (hit.is_opaque == 0 || hit.place() > self.committed.place()) {
                continue;
            }
            if hit.is_opaque != 0 {
                return self.commit_hit(hit);
            }
            (self.candidate, self.leaf, self.lanes) = (hit, leaf.0, crossed);
            return true;
        }
        false
    }

    /// What any primitive's hit has. `None` if it is culled for its opacity.
    #[inline(always)]
    fn consider(
        &self,
        (instance, number): (&Instance, u32),
        (leaf, words): (Child, &Leaf),
        lane: usize,
    ) -> Option<Hit> {
        let flags = instance.flags();
        let (primitive, geometry) =
            (words[PRIMITIVE_ROW * leaf.count() + lane], words[GEOMETRY_ROW * leaf.count() + lane]);
        let of_instance = flags.contains(InstanceFlags::FORCE_OPAQUE)
            || geometry & OPAQUE != 0 && !flags.contains(InstanceFlags::FORCE_NO_OPAQUE);
        let is_opaque = self.has_flag(RayFlags::OPAQUE_KHR) || of_instance && !self.has_flag(RayFlags::NO_OPAQUE_KHR);
        let hit = Hit {
            primitive,
            geometry: geometry & !OPAQUE,
            is_opaque: is_opaque.into(),
            instance: number,
            leaf,
            lane: lane as u32,
            ..Hit::zeroed()
        };
        (!self.has_flag(if is_opaque { RayFlags::CULL_OPAQUE_KHR } else { RayFlags::CULL_NO_OPAQUE_KHR }))
            .then_some(hit)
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
