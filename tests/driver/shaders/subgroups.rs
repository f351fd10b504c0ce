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
        uint(subgroupShuffleXor(x % 2 == 0, 1)), uint(subgroupAllEqual(x / 32)), uint(subgroupAny(x > 99)),
        uint(subgroupElect() == (gl_SubgroupInvocationID == 0)), subgroupBallotBitCount(gl_SubgroupLtMask) % 8);";
    check(&kernel("uint", "uint[8]", "", body), &lanes(), |x| [x ^ 5, x ^ 2, x | 3, x % 2, 1, 0, 1, x % 8]);
}

#[test]
fn every_tier_offers_the_same_sizes() {
    for tier in tiers() {
        let gpu = gpu_with(&[("KILN_ISA", tier)], Default::default());
        let mut sizes = vk::PhysicalDeviceSubgroupSizeControlProperties::default();
        let mut properties = vk::PhysicalDeviceProperties2::default().push_next(&mut sizes);
        #[allow(unsafe_code)]
        // SAFETY: the physical device is the instance's.
        unsafe {
            gpu.instance.get_physical_device_properties2(gpu.physical, &mut properties)
        };
        assert_eq!([sizes.min_subgroup_size, sizes.max_subgroup_size], [4, 64]);
    }
}

#[test]
fn subgroups_have_32_invocations_unless_another_size_is_required() {
    const INVOCATIONS: u32 = 128;
    let source = "#extension GL_KHR_shader_subgroup_arithmetic : require
        #extension GL_KHR_shader_subgroup_ballot : require
        #extension GL_KHR_shader_subgroup_shuffle : require
        #extension GL_KHR_shader_subgroup_vote : require
        layout(local_size_x = 128) in;
        layout(binding = 0) buffer Out { uint y[][16]; };
        void main() {
            uint x = gl_LocalInvocationIndex, own = gl_SubgroupInvocationID;
            uint across = subgroupShuffleXor(x, gl_SubgroupSize / 2 + 1), mirrored = subgroupShuffle(x, gl_SubgroupSize - 1 - own);
            if (x % 3 == 0) return;
            uvec4 odd = subgroupBallot(x % 2 == 1);
            y[x] = uint[](gl_SubgroupSize, gl_NumSubgroups, gl_SubgroupID, own, across, mirrored, subgroupAdd(x),
                subgroupExclusiveAdd(x), subgroupBroadcastFirst(x), odd.x, odd.y, subgroupBallotFindMSB(odd),
                subgroupBallotExclusiveBitCount(odd), gl_SubgroupGtMask.y, uint(subgroupElect()), uint(subgroupAny(x == 100)));
        }";
    let shader = glsl("comp", source);
    for required in [None, Some(4), Some(8), Some(16), Some(32), Some(64)] {
        let found: Vec<[u32; 16]> = on_every_tier(|gpu| {
            let results = gpu.buffer(&[[0u32; 16]; INVOCATIONS as usize]);
            let bindings = gpu.bindings(&[Binding::Storage(results)]);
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
            gpu.read(results)
        });
        let size = required.unwrap_or(32);
        for (x, found) in (0..).zip(found).filter(|(x, _)| x % 3 != 0) {
            let (own, start) = (x % size, x / size * size);
            let active = || (start..start + size).filter(|other| other % 3 != 0);
            let odd = active().filter(|other| other % 2 == 1).fold(0u64, |bits, other| bits | 1 << (other - start));
            let (first, greater) = (active().next().unwrap(), u64::MAX >> (64 - size) & !1 << own);
            let wanted = [
                [size, INVOCATIONS / size, x / size, own],
                [x ^ (size / 2 + 1), x ^ (size - 1), active().sum(), active().filter(|&other| other < x).sum()],
                [first, odd as u32, (odd >> 32) as u32, odd.ilog2()],
                [
                    (odd & !(u64::MAX << own)).count_ones(),
                    (greater >> 32) as u32,
                    (x == first).into(),
                    active().any(|other| other == 100).into(),
                ],
            ];
            assert_eq!(found, wanted.as_flattened(), "invocation {x} with {required:?}");
        }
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
