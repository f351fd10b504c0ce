//! Workloads that need extensions which SwiftShader lacks.

use std::ffi::CStr;

use ash::vk;
use half::f16;

use crate::compile::{assemble, glsl};
use crate::drawing::{FULL_HD, Ring, frame};
use crate::gpu::{Binding, Gpu, Options};
use crate::measure::{Measured, Run, open, scatter};

pub fn open_with(extensions: &[&CStr], mut features: impl vk::ExtendsDeviceCreateInfo) -> Gpu {
    let chain = vk::DeviceCreateInfo::default().push_next(&mut features);
    open(Options { extensions: extensions.to_vec(), chain, ..Options::default() })
}

#[allow(unsafe_code)]
pub fn meshlets(run: &Run) -> Measured {
    const MESHLETS: [u32; 2] = [143, 71];
    let gpu =
        open_with(&[vk::EXT_MESH_SHADER_NAME], vk::PhysicalDeviceMeshShaderFeaturesEXT::default().mesh_shader(true));
    let Ring { picture, mut graphics, .. } =
        Ring::new(&gpu, MESHLETS.map(|count| 7 * count), vk::SampleCountFlags::TYPE_1);
    graphics.first_stage = vk::ShaderStageFlags::MESH_EXT;
    graphics.vertex = glsl("mesh", include_str!("shaders/ring.mesh"));
    let meshes = ash::ext::mesh_shader::Device::new(&gpu.instance, &gpu.device);
    frame(run, &gpu, &picture, &graphics, |commands| {
        // SAFETY: a mesh pipeline is bound, inside a pass.
        unsafe { meshes.cmd_draw_mesh_tasks(commands.handle, MESHLETS[0], MESHLETS[1], 1) }
    })
}

pub fn objects(run: &Run) -> Measured {
    let gpu = open_with(
        &[vk::EXT_SHADER_OBJECT_NAME],
        vk::PhysicalDeviceShaderObjectFeaturesEXT::default().shader_object(true),
    );
    let ring = Ring::new(&gpu, [1000 * run.scale, 500], vk::SampleCountFlags::TYPE_1);
    let pair = gpu.shader_pair(&ring.graphics);
    let viewport = vk::Viewport::default().width(FULL_HD[0] as f32).height(FULL_HD[1] as f32).max_depth(1.0);
    let recording = gpu.record(|commands| {
        commands.render(&ring.graphics.pass, || {
            gpu.bind_pair(commands, pair, &ring.graphics, viewport);
            ring.draw(commands);
        });
    });
    Measured::image(run.repeat(|| gpu.submit(recording)), &gpu, &ring.picture)
}

/// The side of the driver's square matrices of halves with sums of floats, and the size of its subgroups.
#[allow(unsafe_code)]
fn tile_and_subgroup(gpu: &Gpu) -> [u32; 2] {
    let mut subgroups = vk::PhysicalDeviceSubgroupProperties::default();
    // SAFETY: the physical device belongs to the instance, and has the extension.
    let kinds = unsafe {
        let mut properties = vk::PhysicalDeviceProperties2::default().push_next(&mut subgroups);
        gpu.instance.get_physical_device_properties2(gpu.physical, &mut properties);
        let matrices = ash::khr::cooperative_matrix::Instance::new(&gpu.entry, &gpu.instance);
        let kinds = matrices.get_physical_device_cooperative_matrix_properties(gpu.physical).expect("kinds of matrix");
        Vec::from_iter(kinds.iter().map(|kind| ([kind.a_type, kind.c_type], [kind.m_size, kind.n_size, kind.k_size])))
    };
    let wanted = [vk::ComponentTypeKHR::FLOAT16, vk::ComponentTypeKHR::FLOAT32];
    let found = kinds.into_iter().find(|&(types, sizes)| types == wanted && sizes == [sizes[0]; 3]);
    [found.expect("square matrices of halves").1[0], subgroups.subgroup_size]
}

pub fn cooperative(run: &Run) -> Measured {
    const SIDE: u32 = 512;
    let features = vk::PhysicalDeviceCooperativeMatrixFeaturesKHR::default().cooperative_matrix(true);
    let gpu = open_with(&[vk::KHR_COOPERATIVE_MATRIX_NAME], features);
    let [tile, subgroup] = tile_and_subgroup(&gpu);
    let shader = assemble("1.6", include_str!("shaders/cooperative.spvasm"));
    let shader = shader.constant(0, SIDE).constant(1, tile).constant(2, subgroup);
    let factor =
        |seed: u32| gpu.buffer(&Vec::from_iter((0..SIDE * SIDE).map(|i| f16::from_f32(scatter(i + seed)).to_bits())));
    let buffers = [factor(0), factor(1 << 28), gpu.empty_buffer(4 * (SIDE * SIDE) as usize)];
    let pipeline = gpu.compute(&shader, gpu.bindings(&buffers.map(Binding::Storage)));
    let recording = gpu.record(|commands| {
        commands.bind(pipeline);
        commands.dispatch([SIDE / tile, SIDE / tile, 1]);
    });
    Measured::floats(run.repeat(|| gpu.submit(recording)), &gpu, buffers[2])
}
