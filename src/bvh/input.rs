//! Reads the application's triangles, boxes and instances.
#![allow(unsafe_code)]

use std::ptr;

use ash::vk;
use bytemuck::Pod;

use super::bounds::{Bounds, Transform, Vector, apply, inverse};
use super::layout::{BOXES, Instance, Kind, TRANSLUCENT, Tree, join_address, split_address};
use super::registry::Names;
use crate::format::{Codec, Format};
use crate::simd::{Int, Scalar};

/// Addresses are the host's and the device's alike.
#[derive(Clone, Copy)]
pub enum Shape {
    Triangles { format: Format, vertices: u64, stride: u64, indices: u64, index_bytes: u64, transform: u64 },
    Boxes { boxes: u64, stride: u64 },
    Instances { instances: u64, are_pointers: bool },
}

#[derive(Clone, Copy)]
pub struct Geometry {
    pub shape: Shape,
    pub is_opaque: bool,
    pub range: vk::AccelerationStructureBuildRangeInfoKHR,
}

/// The geometries of one build. A primitive that they do not have is inactive.
pub struct Input<'a> {
    pub geometries: &'a [Geometry],
    names: &'a Names,
}

pub const INACTIVE_TRIANGLE: [Vector; 3] = [[f32::from_bits(0x7fc0_0000); 3]; 3];

impl<'a> Input<'a> {
    /// # Safety
    ///
    /// All that the geometries and their indices lead to can be read while the result lives, and nothing writes the
    /// structures that they name.
    pub unsafe fn new(geometries: &'a [Geometry], names: &'a Names) -> Self {
        Self { geometries, names }
    }

    #[inline]
    fn read<T: Pod>(&self, address: u64) -> T {
        // SAFETY: the promise of `new`.
        unsafe { ptr::with_exposed_provenance::<T>(address as usize).read_unaligned() }
    }

    #[inline]
    fn find(&self, geometry: u32, primitive: u32) -> Option<&Geometry> {
        self.geometries.get(geometry as usize).filter(|it| primitive < it.range.primitive_count)
    }

    #[inline]
    pub fn triangle(&self, geometry: u32, primitive: u32) -> [Vector; 3] {
        let Some(&Geometry {
            shape: Shape::Triangles { format, vertices, stride, indices, index_bytes, transform },
            range,
            ..
        }) = self.find(geometry, primitive)
        else {
            return INACTIVE_TRIANGLE;
        };
        let (offset, first) = (u64::from(range.primitive_offset), u64::from(primitive) * 3);
        let (start, numbers) = match index_bytes {
            0 => (vertices + offset, [first, first + 1, first + 2]),
            2 => (vertices, self.read::<[u16; 3]>(indices + offset + first * 2).map(u64::from)),
            _ => (vertices, self.read::<[u32; 3]>(indices + offset + first * 4).map(u64::from)),
        };
        let addresses = numbers.map(|number| start + (number + u64::from(range.first_vertex)) * stride);
        let corners = match format.vk() {
            vk::Format::R32G32B32_SFLOAT | vk::Format::R32G32B32A32_SFLOAT => {
                addresses.map(|address| self.read(address))
            }
            _ => self.decode(format, addresses),
        };
        if transform == 0 {
            return corners;
        }
        let transform: Transform = self.read(transform + u64::from(range.transform_offset));
        corners.map(|corner| apply(&transform, corner))
    }

    #[inline(never)]
    fn decode(&self, format: Format, addresses: [u64; 3]) -> [Vector; 3] {
        let codec = Codec::new(format);
        addresses.map(|address| {
            let (mut words, mut components) = ([0u32; 4], [0.0; 4]);
            let bytes = bytemuck::bytes_of_mut(&mut words).iter_mut().take(codec.bytes as usize);
            bytes.zip(address..).for_each(|(byte, address)| *byte = self.read(address));
            for field in codec.fields() {
                components[field.component] =
                    f32::from_bits(field.decode([Int::<Scalar>::from(words[field.word])])[0].to_row()[0]);
            }
            [components[0], components[1], components[2]]
        })
    }

    /// It has no structure if it is inactive, or names one that the device does not have.
    pub fn instance(&self, index: u32) -> Instance {
        let Some(&Geometry { shape: Shape::Instances { instances, are_pointers }, range, .. }) = self.find(0, index)
        else {
            return Instance { index, ..bytemuck::Zeroable::zeroed() };
        };
        let (start, number) = (instances + u64::from(range.primitive_offset), u64::from(index));
        let address = if are_pointers {
            self.read(start + 8 * number)
        } else {
            start + size_of::<vk::AccelerationStructureInstanceKHR>() as u64 * number
        };
        let to_world: Transform = self.read(address);
        let [custom_index_and_mask, record_offset_and_flags] = self.read(address + size_of::<Transform>() as u64);
        let structure = split_address(self.names.address_of(self.read(address + size_of::<Transform>() as u64 + 8)));
        Instance {
            index,
            geometry: 0,
            custom_index_and_mask,
            record_offset_and_flags,
            structure,
            to_object: inverse(&to_world),
            to_world,
        }
    }

    /// As a structure's header has them.
    pub fn contents(&self, kind: Kind) -> u32 {
        let of_instance = |index| {
            let instance = self.instance(index);
            self.tree_of(&instance).map_or(0, |tree| instance.contents_of(&tree))
        };
        match kind {
            Kind::Triangles if self.geometries.iter().all(|it| it.is_opaque) => 0,
            Kind::Triangles => TRANSLUCENT,
            Kind::Boxes => BOXES,
            Kind::Instances => (0..self.geometries.first().map_or(0, |it| it.range.primitive_count))
                .map(of_instance)
                .fold(0, |all, it| all | it),
        }
    }

    fn tree_of(&self, instance: &Instance) -> Option<Tree<'a>> {
        // SAFETY: the address is from the registry, and the promise of `new` covers the rest.
        unsafe { Tree::at(join_address(instance.structure)) }
    }

    /// Empty for a primitive that no ray can hit.
    #[inline]
    pub fn bounds(&self, geometry: u32, primitive: u32) -> Bounds {
        match self.find(geometry, primitive) {
            Some(Geometry { shape: Shape::Triangles { .. }, .. }) => Bounds::around(self.triangle(geometry, primitive)),
            Some(&Geometry { shape: Shape::Boxes { boxes, stride }, range, .. }) => {
                let corners: [Vector; 2] =
                    self.read(boxes + u64::from(range.primitive_offset) + u64::from(primitive) * stride);
                Bounds::around(corners.map(|corner| corner.map(|value| value.clamp(f32::MIN, f32::MAX))))
            }
            _ => self.bounds_of_instance(&self.instance(primitive)),
        }
    }

    pub fn bounds_of_instance(&self, instance: &Instance) -> Bounds {
        let tree = self.tree_of(instance);
        let Some(Bounds { min, max }) = tree.map(|tree| tree.header.bounds).filter(|bounds| !bounds.is_empty()) else {
            return Bounds::EMPTY;
        };
        // Boxes without an end stay finite under any sensible scale.
        let [min, max] = [min, max].map(|corner| corner.map(|value| value.clamp(-1e30, 1e30)));
        Bounds { min, max }.transformed(&instance.to_world)
    }
}
