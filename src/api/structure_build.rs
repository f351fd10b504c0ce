//! Building acceleration structures.

use ash::vk;
use parking_lot::Mutex;

use super::deferred::done_at_once;
use super::image::supported_format;
use super::slice;
use super::structure::{memory_of, registered};
use crate::bvh::{self, Build, Geometry, Kind, Registry, Shape};
use crate::codegen::with_default_float_mode;
use crate::command::CommandBuffer;
use crate::device::Device;
use crate::error::Result;
use crate::workers::Workers;

type Info<'a> = vk::AccelerationStructureBuildGeometryInfoKHR<'a>;
type Range = vk::AccelerationStructureBuildRangeInfoKHR;

/// None is used, but a buffer cannot be empty.
const SCRATCH_BYTES: u64 = 256;

unsafe fn geometries<'a>(info: &'a Info<'a>) -> impl Iterator<Item = &'a vk::AccelerationStructureGeometryKHR<'a>> {
    let behind_pointers = slice(info.pp_geometries, info.geometry_count).iter().map(|&pointer| &*pointer);
    slice(info.p_geometries, info.geometry_count).iter().chain(behind_pointers)
}

unsafe fn kind_of(info: &Info<'_>) -> Kind {
    match geometries(info).next().map(|geometry| geometry.geometry_type) {
        Some(vk::GeometryTypeKHR::TRIANGLES) => Kind::Triangles,
        Some(vk::GeometryTypeKHR::INSTANCES) => Kind::Instances,
        _ => Kind::Boxes,
    }
}

unsafe fn read_shape(geometry: &vk::AccelerationStructureGeometryKHR) -> Result<Shape> {
    let data = &geometry.geometry;
    Ok(match geometry.geometry_type {
        vk::GeometryTypeKHR::TRIANGLES => Shape::Triangles {
            format: supported_format(data.triangles.vertex_format)?,
            vertices: data.triangles.vertex_data.device_address,
            stride: data.triangles.vertex_stride,
            indices: data.triangles.index_data.device_address,
            index_bytes: match data.triangles.index_type {
                vk::IndexType::UINT16 => 2,
                vk::IndexType::UINT32 => 4,
                _ => 0,
            },
            transform: data.triangles.transform_data.device_address,
        },
        vk::GeometryTypeKHR::AABBS => Shape::Boxes { boxes: data.aabbs.data.device_address, stride: data.aabbs.stride },
        _ => Shape::Instances {
            instances: data.instances.data.device_address,
            are_pointers: data.instances.array_of_pointers != vk::FALSE,
        },
    })
}

/// Geometries without a range are empty.
unsafe fn read_build(info: &Info<'_>, ranges: *const Range, registry: &Registry) -> Result<Build> {
    let ranges = slice(ranges, info.geometry_count).iter().copied().chain(std::iter::repeat(Range::default()));
    let geometry = |(it, range): (&vk::AccelerationStructureGeometryKHR, _)| {
        Ok(Geometry { shape: read_shape(it)?, is_opaque: it.flags.contains(vk::GeometryFlagsKHR::OPAQUE), range })
    };
    let is_update = info.mode == vk::BuildAccelerationStructureModeKHR::UPDATE;
    Ok(Build {
        kind: kind_of(info),
        geometries: geometries(info).zip(ranges).map(geometry).collect::<Result<_>>()?,
        source: is_update.then(|| memory_of(info.src_acceleration_structure)),
        target: registered(info.dst_acceleration_structure, registry),
    })
}

unsafe fn read_builds(infos: &[Info<'_>], ranges: &[*const Range], registry: &Registry) -> Result<Vec<Build>> {
    infos.iter().zip(ranges).map(|(info, &ranges)| read_build(info, ranges, registry)).collect()
}

/// The builds of one command do not depend on each other.
unsafe fn run(workers: &Workers, builds: &[Build], registry: &Registry) -> Result {
    let result = Mutex::new(Ok(()));
    workers.run(builds.len(), |_, index| {
        if let Err(code) = builds[index].run(workers, registry) {
            *result.lock() = Err(code.into());
        }
    });
    result.into_inner()
}

pub unsafe fn get_acceleration_structure_build_sizes(
    _: vk::Device,
    _: vk::AccelerationStructureBuildTypeKHR,
    info: &Info<'_>,
    counts: *const u32,
    out: &mut vk::AccelerationStructureBuildSizesInfoKHR,
) {
    let primitives = slice(counts, info.geometry_count).iter().map(|&count| u64::from(count)).sum();
    out.acceleration_structure_size = bvh::size_for(kind_of(info), primitives);
    (out.build_scratch_size, out.update_scratch_size) = (SCRATCH_BYTES, SCRATCH_BYTES);
}

pub unsafe fn build_acceleration_structures(
    device: &Device,
    operation: vk::DeferredOperationKHR,
    infos: &[Info<'_>],
    ranges: &[*const Range],
) -> Result<vk::Result> {
    let builds = read_builds(infos, ranges, &device.structures)?;
    with_default_float_mode(|| run(&device.workers, &builds, &device.structures)).map(|()| done_at_once(operation))
}

/// `complete` gives the builds as they are when the queue comes to them.
unsafe fn record(
    commands: &mut CommandBuffer,
    infos: &[Info<'_>],
    ranges: &[*const Range],
    complete: impl Fn(&mut [Build]) + Send + Sync + 'static,
) {
    let registry = commands.settings().structures.clone();
    match read_builds(infos, ranges, &registry) {
        Ok(builds) => commands.push_task(move |workers| {
            let mut builds = builds.clone();
            complete(&mut builds);
            run(workers, &builds, &registry).expect("memory for building an acceleration structure");
        }),
        Err(error) => commands.fail(error),
    }
}

pub unsafe fn cmd_build_acceleration_structures(
    commands: &mut CommandBuffer,
    infos: &[Info<'_>],
    ranges: &[*const Range],
) {
    record(commands, infos, ranges, |_| ());
}

pub unsafe fn cmd_build_acceleration_structures_indirect(
    commands: &mut CommandBuffer,
    infos: &[Info<'_>],
    addresses: &[u64],
    strides: &[u32],
    _: &[*const u32],
) {
    let places = Vec::from_iter(addresses.iter().copied().zip(strides.iter().copied()));
    record(commands, infos, &vec![std::ptr::null(); infos.len()], move |builds| {
        for (build, &(address, stride)) in builds.iter_mut().zip(&places) {
            for (index, geometry) in build.geometries.iter_mut().enumerate() {
                geometry.range =
                    std::ptr::with_exposed_provenance::<Range>(address as usize + index * stride as usize).read();
            }
        }
    });
}
