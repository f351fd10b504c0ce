//! Dispatches: invocation ids, shared memory and barriers.

use crate::gpu::{Binding, Options};
use crate::record;
use crate::support::{dispatch, glsl, gpu_with, on_every_tier};

#[test]
fn every_invocation_of_an_odd_workgroup_runs_once_with_its_ids() {
    let source = "layout(local_size_x = 5, local_size_y = 3, local_size_z = 2) in;
        layout(binding = 0) buffer Out { uvec4 ids[]; };
        void main() {
            uvec3 group = gl_WorkGroupID, count = gl_NumWorkGroups;
            ids[((group.z * count.y + group.y) * count.x + group.x) * 30 + gl_LocalInvocationIndex] +=
                uvec4(gl_GlobalInvocationID, 1);
        }";
    let ids = on_every_tier(|gpu| dispatch::<_, [u32; 4]>(gpu, &glsl("comp", source), [4, 3, 2], &[&[[0u32; 4]; 720]]));
    for (i, id) in (0..).zip(ids) {
        let (group, local) = (i / 30, i % 30);
        assert_eq!(id, [group % 4 * 5 + local % 5, group / 4 % 3 * 3 + local / 5 % 3, group / 12 * 2 + local / 15, 1]);
    }
}

#[test]
fn a_prefix_sum_passes_through_shared_memory_and_barriers_in_a_loop() {
    let source = "layout(local_size_x_id = 0) in;
        layout(binding = 0) buffer Values { uint values[]; };
        shared uint sums[gl_WorkGroupSize.x];
        void main() {
            uint i = gl_LocalInvocationIndex, sum = values[gl_GlobalInvocationID.x];
            for (uint reach = 1; reach < gl_WorkGroupSize.x; reach *= 2) {
                sums[i] = sum;
                barrier();
                if (i >= reach) sum += sums[i - reach];
                barrier();
            }
            values[gl_GlobalInvocationID.x] = sum;
        }";
    for size in [1u32, 7, 100, 1024] {
        let values: Vec<_> = (0..5 * size).map(|i| i * i % 1009).collect();
        let shader = glsl("comp", source).constant(0, size);
        let sums = on_every_tier(|gpu| dispatch::<u32, u32>(gpu, &shader, [5, 1, 1], &[&values]));
        let expected =
            values.chunks(size as usize).flat_map(|group| (1..=group.len()).map(|n| group[..n].iter().sum()));
        assert_eq!(sums, expected.collect::<Vec<u32>>());
    }
}

#[test]
fn a_tiled_matrix_product_is_exact() {
    const N: usize = 48;
    let source = "layout(local_size_x = 8, local_size_y = 8) in;
        layout(binding = 0) buffer A { float a[48][48]; };
        layout(binding = 1) buffer B { float b[48][48]; };
        layout(binding = 2) buffer C { float c[48][48]; };
        shared float left[8][8], right[8][8];
        void main() {
            uvec2 global = gl_GlobalInvocationID.xy, local = gl_LocalInvocationID.xy;
            float sum = 0;
            for (uint tile = 0; tile < 48; tile += 8) {
                left[local.y][local.x] = a[global.y][tile + local.x];
                right[local.y][local.x] = b[tile + local.y][global.x];
                barrier();
                for (uint k = 0; k < 8; k++) sum += left[local.y][k] * right[k][local.x];
                barrier();
            }
            c[global.y][global.x] = sum;
        }";
    let [a, b] = [7, 11].map(|modulus| (0..N * N).map(|i| (i % modulus) as f32 - 3.0).collect::<Vec<_>>());
    let c = on_every_tier(|gpu| dispatch::<f32, f32>(gpu, &glsl("comp", source), [6, 6, 1], &[&a, &b, &a]));
    let expected = (0..N * N).map(|i| (0..N).map(|k| a[i / N * N + k] * b[k * N + i % N]).sum());
    assert_eq!(c, expected.collect::<Vec<f32>>());
}

#[test]
fn a_histogram_loses_no_atomic_update() {
    let source = "layout(local_size_x = 64) in;
        layout(binding = 0) buffer Bins { uint bins[13]; };
        shared uint counts[13];
        void main() {
            uint i = gl_LocalInvocationIndex, id = gl_GlobalInvocationID.x;
            if (i < 13) counts[i] = 0;
            barrier();
            atomicAdd(counts[id * id % 13], 1);
            barrier();
            if (i < 13) atomicAdd(bins[i], counts[i]);
        }";
    let bins = on_every_tier(|gpu| dispatch::<u32, u32>(gpu, &glsl("comp", source), [500, 1, 1], &[&[0; 13]]));
    assert_eq!(bins, Vec::from_iter((0..13).map(|bin| (0..32_000u32).filter(|id| id * id % 13 == bin).count() as u32)));
}

#[test]
fn workgroups_that_wait_for_each_other_start_in_order_on_no_more_threads_than_cores() {
    const GROUPS: u32 = 20_000;
    // `lead` is how far a workgroup is ahead of the number of those that have finished. The first holds on until
    // another has started, if there is a core for it.
    let source = "layout(binding = 0) coherent buffer B { uint finished, lead, sum, awaited_lead; };
        void main() {
            uint id = gl_WorkGroupID.x;
            atomicMax(lead, id - atomicOr(finished, 0));
            while (atomicOr(finished, 0) != id || atomicOr(lead, 0) < awaited_lead) {}
            sum = sum * 3 + id;
            memoryBarrierBuffer();
            atomicAdd(finished, 1);
        }";
    let cores = std::thread::available_parallelism().unwrap().get() as u32;
    let gpu = gpu_with(&[("KILN_THREADS", &(4 * cores).min(1024).to_string())], Options::default());
    let words: Vec<u32> = dispatch(&gpu, &glsl("comp", source), [GROUPS, 1, 1], &[&[0, 0, 0, u32::from(cores > 1)]]);
    assert_eq!([words[0], words[2]], [GROUPS, (0..GROUPS).fold(0u32, |sum, id| sum.wrapping_mul(3).wrapping_add(id))]);
    assert!(words[1] < cores, "a workgroup waited for {} others", words[1]);
}

#[test]
fn one_dispatch_sizes_the_next() {
    let source = "layout(binding = 0) buffer State { uvec3 groups; uint runs; };
        void main() { if (atomicAdd(runs, 1) == 0) groups = uvec3(2, 3, 4); }";
    let state = on_every_tier(|gpu| {
        let state = gpu.buffer(&[0u32; 4]);
        let pipeline = gpu.compute(&glsl("comp", source), gpu.bindings(&[Binding::Storage(state)]));
        gpu.run(|commands| {
            commands.bind(pipeline);
            commands.dispatch([1, 1, 1]);
            record!(commands.cmd_dispatch_indirect(state.handle, 0));
            commands.barrier();
        });
        gpu.read::<u32>(state)
    });
    assert_eq!(state, [2, 3, 4, 25]);
}
