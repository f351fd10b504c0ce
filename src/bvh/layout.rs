//! A structure in memory: a header, the words of its primitives, and its nodes. All is little-endian, and only an instance
//! holds an address. Serialization stores these bytes, so a change here is a new version there.
#![allow(unsafe_code)]

use std::{ptr, slice};

use ash::vk::GeometryInstanceFlagsKHR as InstanceFlags;
use bytemuck::{Pod, Zeroable};

use super::bounds::{Bounds, Transform};

pub const WIDTH: usize = 8;
const MAGIC: u32 = u32::from_le_bytes(*b"BVH8");

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Triangles,
    Boxes,
    Instances,
}

/// A leaf of `n` primitives is rows of `n` words. These are the rows that every kind starts with.
pub const PRIMITIVE_ROW: usize = 0;
/// The geometry's index, with [`OPAQUE`].
pub const GEOMETRY_ROW: usize = 1;
/// Nine rows for a triangle: x, y and z of each vertex. They are NaN if it is inactive.
pub const VERTEX_ROWS: usize = 2;
pub const OPAQUE: u32 = 1 << 31;

const LEAF_WORDS: usize = Kind::Triangles.rows() * WIDTH;
/// The words from the start of a leaf on. A vector can be loaded from any of its rows, with no further check.
pub type Leaf = [u32; LEAF_WORDS];

impl Kind {
    pub const fn rows(self) -> usize {
        match self {
            Self::Triangles => VERTEX_ROWS + 9,
            // A box is the one that its node has.
            Self::Boxes => VERTEX_ROWS,
            Self::Instances => size_of::<Instance>() / 4,
        }
    }

    /// Boxes and instances cost too much to be tried together.
    pub const fn leaf_size(self) -> usize {
        if matches!(self, Self::Triangles) { WIDTH } else { 1 }
    }

    /// A node is either full, or has only leaves and more primitives than one leaf holds. That bounds their number.
    pub const fn most_nodes(self, primitives: u64) -> u64 {
        2 + if matches!(self, Self::Triangles) { primitives / 7 } else { primitives * 4 / 7 }
    }

    /// The padding makes every leaf the start of a whole [`Leaf`].
    const fn primitive_bytes(self, primitives: u64) -> u64 {
        (4 * (primitives * self.rows() as u64 + LEAF_WORDS as u64)).next_multiple_of(64)
    }

    pub const fn bytes(self, primitives: u64, nodes: u64) -> u64 {
        size_of::<Header>() as u64 + self.primitive_bytes(primitives) + nodes * size_of::<Node>() as u64
    }
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Header {
    magic: u32,
    kind: u32,
    pub primitives: u32,
    pub nodes: u32,
    pub bounds: Bounds,
    /// [`TRANSLUCENT`] and [`BOXES`], if it or one of its instances has such primitives.
    pub contents: u32,
    padding: [u32; 5],
}

pub const TRANSLUCENT: u32 = 1;
pub const BOXES: u32 = 2;

impl Header {
    pub fn new(kind: Kind, primitives: usize, nodes: usize) -> Self {
        Self {
            magic: MAGIC,
            kind: kind as u32,
            primitives: primitives as u32,
            nodes: nodes as u32,
            bounds: Bounds::EMPTY,
            contents: 0,
            padding: [0; 5],
        }
    }

    /// `None` if these are other bytes.
    #[inline(always)]
    pub fn kind(&self) -> Option<Kind> {
        [Kind::Triangles, Kind::Boxes, Kind::Instances].get(self.kind as usize).copied().filter(|_| self.magic == MAGIC)
    }

    /// Of the whole structure.
    pub fn bytes(&self) -> Option<u64> {
        Some(self.kind()?.bytes(self.primitives.into(), self.nodes.into()))
    }
}

/// A node's index, or a leaf's first primitive and their number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(transparent)]
pub struct Child(pub u32);

impl Child {
    /// A leaf outside every structure.
    pub const NONE: Self = Self(u32::MAX << 4 | 1);
    pub const ROOT: Self = Self(0);

    pub fn node(index: usize) -> Self {
        Self((index as u32) << 4)
    }

    pub fn leaf(first: usize, count: usize) -> Self {
        Self((first << 4 | count) as u32)
    }

    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize >> 4
    }

    /// Zero for a node.
    #[inline(always)]
    pub fn count(self) -> usize {
        self.0 as usize & 15
    }

    /// A bit for each of a leaf's primitives.
    #[inline(always)]
    pub fn lanes(self) -> u32 {
        (1 << self.count().min(WIDTH)) - 1
    }

    /// A leaf's words.
    #[inline(always)]
    pub fn words(self, kind: Kind) -> std::ops::Range<usize> {
        self.index() * kind.rows()..(self.index() + self.count()) * kind.rows()
    }
}

/// The root comes first, and every node before its children.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Node {
    /// The least and the greatest x of each child, and so on for y and z.
    pub planes: [[f32; WIDTH]; 6],
    pub children: [Child; WIDTH],
}

impl Node {
    pub fn set_bounds(&mut self, slot: usize, Bounds { min, max }: Bounds) {
        (0..3).for_each(|axis| (self.planes[2 * axis][slot], self.planes[2 * axis + 1][slot]) = (min[axis], max[axis]));
    }

    pub fn bounds(&self) -> Bounds {
        let of = |slot| Bounds {
            min: [0, 2, 4].map(|plane: usize| self.planes[plane][slot]),
            max: [1, 3, 5].map(|plane: usize| self.planes[plane][slot]),
        };
        (0..WIDTH).map(of).fold(Bounds::EMPTY, Bounds::union)
    }
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Instance {
    /// Its [`PRIMITIVE_ROW`] and [`GEOMETRY_ROW`].
    pub index: u32,
    pub geometry: u32,
    /// As in `VkAccelerationStructureInstanceKHR`, with 24 bits of the first and 8 of the second.
    pub custom_index_and_mask: u32,
    pub record_offset_and_flags: u32,
    /// The two words of its structure's address, which is zero if it is inactive.
    pub structure: [u32; 2],
    pub to_object: Transform,
    pub to_world: Transform,
}

impl Instance {
    #[inline(always)]
    pub fn flags(&self) -> InstanceFlags {
        InstanceFlags::from_raw(self.record_offset_and_flags >> 24)
    }

    /// The [`Header::contents`] of its structure, as its flags force them.
    #[inline(always)]
    pub fn contents_of(&self, tree: &Tree<'_>) -> u32 {
        match self.flags() {
            flags if flags.contains(InstanceFlags::FORCE_OPAQUE) => tree.header.contents & !TRANSLUCENT,
            flags if flags.contains(InstanceFlags::FORCE_NO_OPAQUE) => tree.header.contents | TRANSLUCENT,
            _ => tree.header.contents,
        }
    }
}

/// The parts of a structure. Walking one needs no trust in them, since each access is checked.
#[derive(Clone, Copy)]
pub struct Tree<'a> {
    pub header: &'a Header,
    pub kind: Kind,
    pub words: &'a [u32],
    pub nodes: &'a [Node],
}

impl<'a> Tree<'a> {
    /// `None` unless the bytes start with a whole structure.
    #[inline(always)]
    pub fn new(bytes: &'a [u8]) -> Option<Self> {
        let (header, rest) = bytes.split_at_checked(size_of::<Header>())?;
        let header: &Header = bytemuck::try_from_bytes(header).ok()?;
        let kind = header.kind()?;
        let (words, rest) = rest.split_at_checked(kind.primitive_bytes(header.primitives.into()) as usize)?;
        let nodes = rest.get(..header.nodes as usize * size_of::<Node>())?;
        Some(Self {
            header,
            kind,
            words: bytemuck::try_cast_slice(words).ok()?,
            nodes: bytemuck::try_cast_slice(nodes).ok()?,
        })
    }

    /// # Safety
    ///
    /// The address is null, or that of a structure's memory, which nothing writes while the result lives.
    #[inline(always)]
    pub unsafe fn at(address: u64) -> Option<Self> {
        let start = (address != 0).then(|| ptr::with_exposed_provenance::<u8>(address as usize))?;
        // SAFETY: the caller's promise. Only `TreeMut` and `copy` write headers, and they see that all of it fits.
        unsafe { Self::new(slice::from_raw_parts(start, start.cast::<Header>().read_unaligned().bytes()? as usize)) }
    }

    #[inline(always)]
    pub fn leaf(&self, leaf: Child) -> Option<&'a Leaf> {
        self.words.get(leaf.words(self.kind).start..)?.first_chunk()
    }

    /// Where the vertices of a leaf of triangles would be. It is not checked, and only good for a prefetch.
    #[inline(always)]
    pub fn vertex_address(&self, leaf: Child) -> usize {
        self.words.as_ptr().wrapping_add(leaf.words(Kind::Triangles).start + VERTEX_ROWS * leaf.count()).addr()
    }

    /// In the order of the leaves. Empty unless it is a tree of instances.
    #[inline(always)]
    pub fn instances(&self) -> &'a [Instance] {
        let count = if self.kind == Kind::Instances { self.header.primitives as usize } else { 0 };
        bytemuck::cast_slice(&self.words[..count * Kind::Instances.rows()])
    }
}

pub struct TreeMut<'a> {
    pub header: &'a mut Header,
    pub kind: Kind,
    pub words: &'a mut [u32],
    pub nodes: &'a mut [Node],
}

impl<'a> TreeMut<'a> {
    /// Writes the header. `None` if the structure does not fit, and then the bytes are no structure at all.
    pub fn create(bytes: &'a mut [u8], header: Header) -> Option<Self> {
        let fits = header.bytes().is_some_and(|needed| needed <= bytes.len() as u64);
        let (place, rest) = bytes.split_at_mut_checked(size_of::<Header>())?;
        let place: &mut Header = bytemuck::try_from_bytes_mut(place).ok()?;
        *place = if fits { header } else { Header::zeroed() };
        let kind = place.kind()?;
        let (words, rest) = rest.split_at_mut(kind.primitive_bytes(header.primitives.into()) as usize);
        let nodes = bytemuck::cast_slice_mut(&mut rest[..header.nodes as usize * size_of::<Node>()]);
        Some(Self { header: place, kind, words: bytemuck::cast_slice_mut(words), nodes })
    }

    pub fn open(bytes: &'a mut [u8]) -> Option<Self> {
        let header = *Tree::new(bytes)?.header;
        Self::create(bytes, header)
    }
}

pub fn split_address(address: u64) -> [u32; 2] {
    [address as u32, (address >> 32) as u32]
}

#[inline(always)]
pub fn join_address([low, high]: [u32; 2]) -> u64 {
    u64::from(high) << 32 | u64::from(low)
}
