//! Acceleration structures, on a device with `Options::ray_tracing`.

use ash::khr::acceleration_structure::Device;
use ash::vk::{self, AccelerationStructureTypeKHR as Level, BufferUsageFlags as Usage, GeometryTypeKHR as Kind};
use bytemuck::Pod;

use super::{Buffer, Commands, Gpu};

#[derive(Clone, Copy, Debug)]
pub struct Structure {
    pub handle: vk::AccelerationStructureKHR,
    pub address: u64,
    pub buffer: Buffer,
}

/// It starts as opaque.
#[derive(Clone, Copy)]
pub struct Geometry {
    pub info: vk::AccelerationStructureGeometryKHR<'static>,
    pub count: u32,
}

impl Geometry {
    fn new(kind: Kind, data: vk::AccelerationStructureGeometryDataKHR<'static>, count: usize) -> Self {
        let info = vk::AccelerationStructureGeometryKHR::default().geometry_type(kind).geometry(data);
        Self { info: info.flags(vk::GeometryFlagsKHR::OPAQUE), count: count as u32 }
    }

    /// Leaves each candidate to a shader.
    pub fn translucent(mut self) -> Self {
        self.info.flags = vk::GeometryFlagsKHR::empty();
        self
    }
}

/// A `VkAccelerationStructureInstanceKHR`.
#[derive(Clone, Copy, Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct Instance {
    pub transform: [[f32; 4]; 3],
    pub custom_index_and_mask: u32,
    pub record_offset_and_flags: u32,
    pub structure: u64,
}

impl Structure {
    /// Moved by `offset`, and seen by every mask.
    pub fn instance(&self, [x, y, z]: [f32; 3]) -> Instance {
        Instance {
            transform: [[1.0, 0.0, 0.0, x], [0.0, 1.0, 0.0, y], [0.0, 0.0, 1.0, z]],
            custom_index_and_mask: 0xff << 24,
            record_offset_and_flags: 0,
            structure: self.address,
        }
    }
}

/// All that one build needs. It can be recorded many times.
#[derive(Clone)]
pub struct Build {
    pub geometries: Vec<Geometry>,
    pub flags: vk::BuildAccelerationStructureFlagsKHR,
    /// With one, it is an update.
    pub source: Option<Structure>,
    pub target: Structure,
    scratch: u64,
}

fn level_of(geometries: &[Geometry]) -> Level {
    if geometries[0].info.geometry_type == Kind::INSTANCES { Level::TOP_LEVEL } else { Level::BOTTOM_LEVEL }
}

impl Gpu {
    pub fn structures(&self) -> Device {
        Device::new(&self.instance, &self.device)
    }

    fn build_input<T: Pod>(&self, items: &[T]) -> vk::DeviceOrHostAddressConstKHR {
        let buffer = self.empty_buffer_for(size_of_val(items), Usage::ACCELERATION_STRUCTURE_BUILD_INPUT_READ_ONLY_KHR);
        self.write(buffer, 0, items);
        vk::DeviceOrHostAddressConstKHR { device_address: self.address(buffer) }
    }

    /// Each vertex starts with three floats.
    pub fn triangles<V: Pod>(&self, vertices: &[V], indices: &[u32]) -> Geometry {
        let triangles = vk::AccelerationStructureGeometryTrianglesDataKHR::default()
            .vertex_format(vk::Format::R32G32B32_SFLOAT)
            .vertex_data(self.build_input(vertices))
            .vertex_stride(size_of::<V>() as u64)
            .max_vertex(vertices.len() as u32 - 1)
            .index_type(vk::IndexType::UINT32)
            .index_data(self.build_input(indices));
        Geometry::new(Kind::TRIANGLES, vk::AccelerationStructureGeometryDataKHR { triangles }, indices.len() / 3)
    }

    /// Each is its least corner and its greatest.
    pub fn boxes(&self, boxes: &[[[f32; 3]; 2]]) -> Geometry {
        let aabbs = vk::AccelerationStructureGeometryAabbsDataKHR::default().data(self.build_input(boxes)).stride(24);
        Geometry::new(Kind::AABBS, vk::AccelerationStructureGeometryDataKHR { aabbs }, boxes.len())
    }

    pub fn instances(&self, list: &[Instance]) -> Geometry {
        let instances = vk::AccelerationStructureGeometryInstancesDataKHR::default().data(self.build_input(list));
        Geometry::new(Kind::INSTANCES, vk::AccelerationStructureGeometryDataKHR { instances }, list.len())
    }

    pub fn empty_structure(&self, level: Level, size: u64) -> Structure {
        let buffer = self.empty_buffer_for(size as usize, Usage::ACCELERATION_STRUCTURE_STORAGE_KHR);
        let info = vk::AccelerationStructureCreateInfoKHR::default().buffer(buffer.handle).size(size).ty(level);
        let device = self.structures();
        // SAFETY: the buffer is bound and has the usage.
        unsafe {
            let handle = self.own(device.create_acceleration_structure(&info, None).expect("a structure"));
            let info = vk::AccelerationStructureDeviceAddressInfoKHR::default().acceleration_structure(handle);
            Structure { handle, address: device.get_acceleration_structure_device_address(&info), buffer }
        }
    }

    pub fn plan(&self, geometries: &[Geometry], flags: vk::BuildAccelerationStructureFlagsKHR) -> Build {
        const SCRATCH_ALIGNMENT: u64 = 256;
        let (infos, counts): (Vec<_>, Vec<_>) = geometries.iter().map(|it| (it.info, it.count)).unzip();
        let level = level_of(geometries);
        let info = vk::AccelerationStructureBuildGeometryInfoKHR::default().ty(level).flags(flags).geometries(&infos);
        let (place, mut sizes) = (vk::AccelerationStructureBuildTypeKHR::DEVICE, Default::default());
        // SAFETY: there is a count for each geometry.
        unsafe { self.structures().get_acceleration_structure_build_sizes(place, &info, &counts, &mut sizes) };
        let scratch = sizes.build_scratch_size.max(sizes.update_scratch_size) + SCRATCH_ALIGNMENT;
        Build {
            geometries: geometries.to_vec(),
            flags,
            source: None,
            target: self.empty_structure(level, sizes.acceleration_structure_size),
            scratch: self.address(self.empty_buffer(scratch as usize)).next_multiple_of(SCRATCH_ALIGNMENT),
        }
    }

    pub fn record_build(&self, commands: &Commands, build: &Build) {
        use vk::BuildAccelerationStructureModeKHR as Mode;
        let range = |count| vk::AccelerationStructureBuildRangeInfoKHR::default().primitive_count(count);
        let (infos, ranges): (Vec<_>, Vec<_>) = build.geometries.iter().map(|it| (it.info, range(it.count))).unzip();
        let info = vk::AccelerationStructureBuildGeometryInfoKHR::default()
            .ty(level_of(&build.geometries))
            .flags(build.flags)
            .mode(if build.source.is_some() { Mode::UPDATE } else { Mode::BUILD })
            .src_acceleration_structure(build.source.map(|it| it.handle).unwrap_or_default())
            .dst_acceleration_structure(build.target.handle)
            .scratch_data(vk::DeviceOrHostAddressKHR { device_address: build.scratch })
            .geometries(&infos);
        // SAFETY: the target and the scratch memory were sized for such geometries.
        unsafe { self.structures().cmd_build_acceleration_structures(commands.handle, &[info], &[&ranges]) };
        commands.barrier();
    }

    /// Builds one, and waits for it.
    pub fn structure(&self, geometries: &[Geometry]) -> Structure {
        let build = self.plan(geometries, vk::BuildAccelerationStructureFlagsKHR::PREFER_FAST_TRACE);
        self.run(|commands| self.record_build(commands, &build));
        build.target
    }

    /// A top level with one instance of each of these, as they stand.
    pub fn world(&self, structures: &[Structure]) -> Structure {
        self.structure(&[self.instances(&Vec::from_iter(structures.iter().map(|it| it.instance([0.0; 3]))))])
    }
}
