//! Loads whose lanes have offsets of their own, in the patterns that the second compilation has shortcuts for.

use super::{check, kernel};
use crate::support::{dispatch, glsl, on_every_tier};

/// Eight lanes each: equal, in order, repeating, just too far apart, out of order, and around both ends of 64 elements.
fn indices() -> Vec<u32> {
    let steps: [[u32; 8]; 6] = [
        [0; 8],
        [0, 1, 2, 3, 4, 5, 6, 7],
        [0, 0, 1, 1, 2, 3, 3, 1],
        [0, 1, 2, 3, 4, 5, 6, 8],
        [3, 2, 1, 0, 4, 5, 6, 7],
        [0, 31, 16, 15, 7, 32, 9, 1],
    ];
    let starts = [0, 1, 20, 23, 50, 55, 56, 57, 62, 63, 64, 1 << 30, u32::MAX - 2];
    // Sixteen lanes with one pattern, from two starts.
    let patterns =
        steps.into_iter().flat_map(|steps| starts.into_iter().flat_map(move |start| [(20, steps), (start, steps)]));
    patterns.flat_map(|(start, steps)| steps.map(|step| u32::wrapping_add(start, step))).collect()
}

#[test]
fn lanes_that_read_close_together_get_their_own_elements_and_zero_outside() {
    let mut indices = indices();
    indices.resize(indices.len().next_multiple_of(32), 0);
    for (ty, bytes, last_word) in
        [("uint8_t", 1, ""), ("uint16_t", 2, ""), ("uint", 4, ""), ("uvec2", 8, ".y"), ("uvec4", 16, ".w")]
    {
        let table = Vec::from_iter((0..64 * bytes).map(|byte| (byte * 7 + byte / 256 + 1) as u8));
        let element = |index: u32| {
            let end = (index as usize + 1) * bytes;
            let word = table.get(end - bytes.min(4)..end).unwrap_or_default();
            word.iter().rev().fold(0, |value, &byte| value << 8 | u32::from(byte))
        };
        let expected =
            Vec::from_iter(indices.iter().map(|&index| [0, 3].map(|step| element(index.wrapping_add(step)))));
        // A shader that can see its subgroup has vectors of 32 lanes.
        for zero in ["0", "uint(gl_SubgroupSize == 0)"] {
            let source = format!(
                "#extension GL_EXT_shader_explicit_arithmetic_types : require
                #extension GL_KHR_shader_subgroup_basic : require
                layout(local_size_x = 32) in;
                layout(binding = 0) buffer Table {{ {ty} table[]; }};
                layout(binding = 1) buffer Indices {{ uint indices[]; }};
                layout(binding = 2) buffer Out {{ uvec2 y[]; }};
                void main() {{
                    uint index = indices[gl_GlobalInvocationID.x] + {zero};
                    y[gl_GlobalInvocationID.x] = uvec2(table[index]{last_word}, table[index + 3]{last_word});
                }}"
            );
            let (shader, room) = (glsl("comp", &source), vec![0; 8 * indices.len()]);
            let buffers = [&table[..], bytemuck::cast_slice(&indices), &room];
            let found = on_every_tier(|gpu| {
                dispatch::<u8, [u32; 2]>(gpu, &shader, [indices.len() as u32 / 32, 1, 1], &buffers)
            });
            assert_eq!(found, expected, "{ty}");
        }
    }
}

#[test]
fn each_workgroup_starts_with_zeros_in_its_shared_memory() {
    let source = "layout(local_size_x = 8) in;
        layout(binding = 0) buffer Out { uint y[]; };
        shared uint words[37];
        void main() {
            uint index = gl_LocalInvocationIndex * 5 + 1;
            y[gl_GlobalInvocationID.x] = words[index] + 1;
            words[index] = 7;
        }";
    let shader = glsl("comp", source);
    assert_eq!(on_every_tier(|gpu| dispatch::<u32, u32>(gpu, &shader, [1000, 1, 1], &[&[0; 8000]])), [1; 8000]);
}

#[test]
fn a_table_in_the_shader_is_read_in_any_order() {
    let squares = Vec::from_iter((0..64).map(|index| (index * index + 1).to_string())).join(", ");
    let shader = kernel("uint", "uint", &format!("const uint squares[64] = uint[]({squares});"), "y = squares[x];");
    let inputs = Vec::from_iter(indices().into_iter().filter(|&index| index < 1 << 20));
    check(&shader, &inputs, |index| if index < 64 { index * index + 1 } else { 0u32 });
}

#[test]
fn an_array_behind_a_device_address_is_indexed_near_and_far_and_backward() {
    let declarations = "layout(buffer_reference, scalar) buffer Words { uint words[]; };";
    let shader = kernel("u64vec2", "uint", declarations, "y = Words(x.x).words[int(x.y)]++;");
    let found = on_every_tier(|gpu| {
        let words = gpu.buffer(&Vec::from_iter(100..196u32));
        // Each lane names its own word, from a start that lies this many words before it.
        let distance = |lane: i64| [lane, lane + (1 << 28), if lane % 2 == 0 { -5 } else { lane }][lane as usize / 32];
        let job =
            |lane| [gpu.address(words).wrapping_add_signed(4 * (lane - distance(lane))), distance(lane) as u32 as u64];
        let old = dispatch::<u64, u32>(gpu, &shader, [3, 1, 1], &[&Vec::from_iter((0..96).flat_map(job)), &[0; 48]]);
        [old, gpu.read::<u32>(words)].concat()
    });
    assert_eq!(found, Vec::from_iter((100..196).chain(101..197)));
}

#[test]
fn a_table_that_is_passed_by_value_is_each_call_s_own() {
    let table =
        |step: u32| format!("uint[20]({})", Vec::from_iter((0..20).map(|index| (index * step).to_string())).join(", "));
    let declarations = format!(
        "const uint threes[20] = {}, fives[20] = {};
        uint same(const uint table[20], uint index) {{ return table[index]; }}
        uint passed_on(uint table[20], uint index) {{ return same(table, index); }}
        uint either(const uint table[20], uint index) {{ return table[index]; }}
        uint changed(uint table[20], uint index) {{ table[index / 2] = 1000; return either(table, index); }}",
        table(3),
        table(5)
    );
    let body =
        "y = uint[](same(threes, x), passed_on(threes, x), either(threes, x), either(fives, x), changed(fives, x));";
    let inputs = Vec::from_iter(0..20u32);
    check(&kernel("uint", "uint[5]", &declarations, body), &inputs, |x| {
        [3 * x, 3 * x, 3 * x, 5 * x, if x == 0 { 1000 } else { 5 * x }]
    });
}
