//! Subgroup operations and sizes, and what else neighbouring invocations share.

use ash::vk;

use super::{check, kernel};
use crate::gpu::Binding;
use crate::support::{dispatch, glsl, gpu_with, on_every_tier, tiers};

fn lanes() -> Vec<u32> {
    (0..32).collect()
}

#[test]
fn reductions_and_scans_leave_out_the_lanes_that_went_elsewhere() {
    let body = "y = uint[](0, 0, 0, 0, 0, 0);
        if (x < 8 && x % 3 != 0) {
            y = uint[](subgroupAdd(x), subgroupInclusiveMul(x), uint(subgroupExclusiveAdd(float(x))),
                subgroupClusteredMax(x, 4), subgroupBroadcastFirst(x), subgroupBallot(x > 2).x);
        }";
    check(&kernel("uint", "uint[6]", "", body), &lanes(), |x| {
        let active = || (0..8).filter(|lane| lane % 3 != 0);
        let cluster = active().filter(|lane| lane / 4 == x / 4).max().unwrap_or(0);
        let (product, sum) = (active().filter(|&lane| lane <= x).product(), active().filter(|&lane| lane < x).sum());
        if active().any(|lane| lane == x) { [19, product, sum, cluster, 1, 0b1011_0000] } else { [0u32; 6] }
    });
}

#[test]
fn values_move_between_lanes() {
    let body = "y = uint[](subgroupShuffleXor(x, 5), subgroupQuadSwapVertical(x), subgroupQuadBroadcast(x, 3),
        uint(subgroupShuffleXor(x % 2 == 0, 1)), uint(subgroupAllEqual(x / 16)), uint(subgroupAny(x > 99)),
        uint(subgroupElect() == (gl_SubgroupInvocationID == 0)), subgroupBallotBitCount(gl_SubgroupLtMask) % 8);";
    check(&kernel("uint", "uint[8]", "", body), &lanes(), |x| [x ^ 5, x ^ 2, x | 3, x % 2, 1, 0, 1, x % 8]);
}

#[test]
fn only_the_wide_tiers_offer_subgroups_of_sixteen() {
    for tier in tiers() {
        let gpu = gpu_with(&[("KILN_ISA", tier)], Default::default());
        let mut sizes = vk::PhysicalDeviceSubgroupSizeControlProperties::default();
        let mut properties = vk::PhysicalDeviceProperties2::default().push_next(&mut sizes);
        #[allow(unsafe_code)]
        // SAFETY: the physical device is the instance's.
        unsafe {
            gpu.instance.get_physical_device_properties2(gpu.physical, &mut properties)
        };
        assert_eq!([sizes.min_subgroup_size, sizes.max_subgroup_size], [8, if tier == "avx2" { 8 } else { 16 }]);
    }
}

/// `avx2` does not offer sixteen, but its code must be right for them all the same.
#[test]
fn subgroups_have_eight_invocations_on_every_tier_unless_sixteen_are_required() {
    let body = "y = uint[](gl_SubgroupSize, gl_NumSubgroups, gl_SubgroupID, subgroupAdd(x), subgroupShuffle(x, 7),
        subgroupBallot(true).x, subgroupShuffleXor(x, gl_SubgroupSize / 2));";
    let shader = kernel("uint", "uint[7]", "", body);
    for required in [None, Some(8), Some(16)] {
        let found: Vec<[u32; 7]> = on_every_tier(|gpu| {
            let buffers = [gpu.buffer(&lanes()), gpu.empty_buffer(32 * 7 * 4)];
            let bindings = gpu.bindings(&buffers.map(Binding::Storage));
            let pipeline = shader.with_compute_info(gpu, bindings, |info| {
                let mut size = vk::PipelineShaderStageRequiredSubgroupSizeCreateInfo::default()
                    .required_subgroup_size(required.unwrap_or(0));
                let stage = if required.is_some() { info.stage.push_next(&mut size) } else { info.stage };
                gpu.try_compute(info.stage(stage), bindings).unwrap()
            });
            gpu.run(|commands| {
                commands.bind(pipeline);
                commands.dispatch([1, 1, 1]);
            });
            gpu.read(buffers[1])
        });
        let size = required.unwrap_or(8);
        let wanted = lanes().into_iter().map(|x| {
            let first = x / size * size;
            [size, 32 / size, x / size, (first..first + size).sum(), first + 7, (1 << size) - 1, x ^ (size / 2)]
        });
        assert_eq!(found, Vec::from_iter(wanted), "{required:?}");
    }
}

#[test]
fn derivatives_in_a_compute_shader_come_from_squares_of_invocations() {
    let source = "#extension GL_NV_compute_shader_derivatives : require
        layout(local_size_x = 6, local_size_y = 4, local_size_z = 2) in;
        layout(derivative_group_quadsNV) in;
        layout(binding = 0) buffer Out { vec4 y[]; };
        void main() {
            vec3 at = vec3(gl_LocalInvocationID);
            float value = at.x * at.x + 10 * at.y * at.y + 100 * at.z;
            y[gl_LocalInvocationIndex] = vec4(value, dFdx(value), dFdy(value), 0);
        }";
    let found =
        on_every_tier(|gpu| dispatch::<f32, [f32; 4]>(gpu, &glsl("comp", source), [1, 1, 1], &[&[-1.0; 48 * 4]]));
    let wanted = (0..48u16).map(|index| {
        let (x, y, z) = (index % 6, index / 6 % 4, index / 24);
        [x * x + 10 * y * y + 100 * z, 2 * (x & !1) + 1, 10 * (2 * (y & !1) + 1), 0].map(f32::from)
    });
    assert_eq!(found, Vec::from_iter(wanted));
}
