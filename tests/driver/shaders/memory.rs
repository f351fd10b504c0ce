//! Layouts, bounds, pointers, descriptor arrays, atomics and specialized sizes.

use super::{assembly, check, kernel, pairs};
use crate::gpu::Binding;
use crate::support::{dispatch, glsl, on_every_tier};

#[test]
fn matrices_follow_their_order_and_stride() {
    let source = "layout(binding = 0, std140) buffer In { layout(row_major) mat2x3 rows[2]; mat2 columns; };
        layout(binding = 1) buffer Out { float y[]; };
        void main() {
            uint i = gl_WorkGroupID.x;
            vec3 column = rows[i][i];
            mat2x3 whole = rows[1];
            y[i * 4] = column.y; y[i * 4 + 1] = rows[i][1][2 - i]; y[i * 4 + 2] = whole[0].z; y[i * 4 + 3] = columns[i][1];
        }";
    let counting: Vec<f32> = (0..32u8).map(f32::from).collect();
    let read =
        on_every_tier(|gpu| dispatch::<f32, f32>(gpu, &glsl("comp", source), [2, 1, 1], &[&counting, &[0.0; 8]]));
    assert_eq!(read, [4.0, 9.0, 20.0, 25.0, 17.0, 17.0, 20.0, 29.0]);
}

#[test]
fn no_index_reaches_outside_a_buffer_or_an_array() {
    let declarations = "shared uint common_words[32]; const uint table[20] = uint[](1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20);";
    let body = "uint before[40], large[40], after[40], small[2] = uint[](5, 5);
        for (int i = 0; i < 40; i++) before[i] = large[i] = after[i] = 1;
        large[x] = small[x] = common_words[x] = inputs[x] = 77;
        atomicAdd(inputs[x], 1);
        uint sum = small[0] + small[1];
        for (int i = 0; i < 40; i++) sum += before[i] + large[i] + after[i];
        y = uint[](sum, large[x], common_words[x], inputs[x], table[x], inputs.length());";
    let indices = [40, 41, 1000, 0x1000_0000, 0x2000_0001, 0x7fff_ffff, u32::MAX - 5, u32::MAX];
    check(&kernel("uint", "uint[6]", declarations, body), &indices, |_| [130u32, 0, 0, 0, 0, 32]);
}

#[test]
fn arrays_of_every_size_take_dynamic_indices() {
    let declarations = "struct Item { vec2 at; bool on; int64_t big; };
        const float weights[18] = float[](0,1,4,9,16,25,36,49,64,81,100,121,144,169,196,225,256,289);
        void mark(inout Item items[9], uint i) { items[i].at[i % 2] = weights[2 * i]; items[i].on = true; }";
    let body = "Item items[9];
        for (int i = 0; i < 9; i++) items[i] = Item(vec2(-1), false, int64_t(i) << 40);
        mark(items, x.x);
        mat3 m = mat3(0);
        m[x.x % 3][x.y % 3] = 1;
        Item item = items[x.y];
        y = vec4(item.at[x.y % 2], item.on, item.big >> 40, m[2][1]);";
    check(&kernel("uvec2", "vec4", declarations, body), &pairs(&[0, 1, 2, 5, 8u32]), |[a, b]| {
        [if a == b { (4 * a * a) as f32 } else { -1.0 }, (a == b).into(), b as f32, (a % 3 == 2 && b % 3 == 1).into()]
    });
}

#[test]
fn specialization_sizes_arrays_through_constant_operations() {
    let declarations =
        "layout(constant_id = 0) const int N = 1; const int M = (N * 3 - 1) / 2 + (N > 4 ? 1 : 0); int values[M];";
    let body = "y = 0; for (int i = 0; i < M; i++) values[i] = i * x; for (int i = 0; i < values.length(); i++) y += values[i];";
    for (n, length) in [(2, 2), (20, 30)] {
        check(&kernel("int", "int", declarations, body).constant(0, n), &[1, -3], |x| (0..length).sum::<i32>() * x);
    }
}

#[test]
fn a_variable_pointer_chooses_between_buffers_and_between_shared_arrays() {
    let declarations = "%c32 = OpConstant %u32 32
        %array = OpTypeArray %u32 %c32
        %array_pointer = OpTypePointer Workgroup %array
        %shared_pointer = OpTypePointer Workgroup %u32
        %left = OpVariable %array_pointer Workgroup
        %right = OpVariable %array_pointer Workgroup";
    let body = "%own = OpAccessChain %word_pointer %outputs %c0 %index
        OpStore %own %c9
        %first = OpULessThan %bool %a %b
        %chosen = OpSelect %word_pointer %first %b_pointer %own
        %word = OpLoad %u32 %chosen
        %in_left = OpAccessChain %shared_pointer %left %index
        %in_right = OpAccessChain %shared_pointer %right %index
        OpStore %in_left %c0
        %odd = OpIEqual %bool %a %c1
        %target = OpSelect %shared_pointer %odd %in_right %in_left
        OpStore %target %word
        %y = OpLoad %u32 %in_left";
    check(&assembly("", declarations, body), &pairs(&[0, 1, 2, 3u32]), |[a, b]| {
        if a == 1 {
            0
        } else if a < b {
            b
        } else {
            9
        }
    });
}

#[test]
fn workgroup_blocks_overlap_only_if_they_are_aliased() {
    let layout = "OpDecorate %array ArrayStride 4\nOpDecorate %shared Block\nOpMemberDecorate %shared 0 Offset 0";
    let declarations = "%c32 = OpConstant %u32 32
        %array = OpTypeArray %u32 %c32
        %shared = OpTypeStruct %array
        %whole = OpTypePointer Workgroup %shared
        %part = OpTypePointer Workgroup %u32
        %left = OpVariable %whole Workgroup
        %right = OpVariable %whole Workgroup";
    let body = "%in_left = OpAccessChain %part %left %c0 %index
        %in_right = OpAccessChain %part %right %c0 %index
        OpStore %in_left %a
        OpStore %in_right %b
        %y = OpLoad %u32 %in_left";
    check(&assembly(layout, declarations, body), &[[3, 4u32]], |[a, _]| a);
    let aliased = format!("{layout}\nOpDecorate %left Aliased\nOpDecorate %right Aliased");
    check(&assembly(&aliased, declarations, body), &[[3, 4u32]], |[_, b]| b);
}

#[test]
fn a_pointer_of_any_class_may_be_undefined() {
    let body = "%nowhere = OpUndef %local_pointer\n%y = OpIAdd %u32 %a %b";
    check(&assembly("", "%local_pointer = OpTypePointer Function %u32", body), &[[3, 4u32]], |[a, b]| a + b);
}

#[test]
fn device_addresses_lead_each_lane_along_its_own_list() {
    let declarations = "layout(buffer_reference) buffer Node; layout(buffer_reference, scalar) buffer Node { Node next; uint64_t value; };";
    let shader = kernel(
        "uint64_t",
        "uint64_t",
        declarations,
        "y = 0; for (Node n = Node(x); uint64_t(n) != 0; n = n.next) y += n.value;",
    );
    let sums = on_every_tier(|gpu| {
        let heads = (1..=32).scan(0, |next, value| {
            *next = gpu.address(gpu.buffer(&[*next, value]));
            Some(*next)
        });
        dispatch::<u64, u64>(gpu, &shader, [1, 1, 1], &[&Vec::from_iter(heads), &[0; 32]])
    });
    assert_eq!(sums, Vec::from_iter((1..=32).map(|n| n * (n + 1) / 2)));
}

#[test]
fn lanes_pick_their_own_descriptors_and_find_nothing_past_the_last() {
    let source = "#extension GL_EXT_nonuniform_qualifier : require
        layout(local_size_x = 5) in;
        layout(binding = 0) buffer In { uint value; } sources[];
        layout(binding = 1) buffer Out { uint y[]; };
        void main() { uint i = gl_LocalInvocationIndex; y[i] = sources[nonuniformEXT(i)].value; }";
    let values = on_every_tier(|gpu| {
        let (sources, results) =
            ([11u32, 22, 33].map(|value| Binding::Storage(gpu.buffer(&[value]))), gpu.buffer(&[1u32; 5]));
        let pipeline =
            gpu.compute(&glsl("comp", source), gpu.bindings(&[Binding::Array(&sources), Binding::Storage(results)]));
        gpu.run(|commands| {
            commands.bind(pipeline);
            commands.dispatch([1, 1, 1]);
        });
        gpu.read::<u32>(results)
    });
    assert_eq!(values, [11, 22, 33, 0, 0]);
}

#[test]
fn atomics_of_64_bits_lose_no_update_and_hand_out_each_ticket_once() {
    let source = "#extension GL_EXT_shader_explicit_arithmetic_types : require
        #extension GL_EXT_shader_atomic_int64 : require
        layout(local_size_x = 50) in;
        layout(binding = 0) buffer State { int64_t counter, tickets, lowest, winners, flag; };
        void main() {
            int64_t ticket = atomicAdd(counter, 0x100000001l) >> 32;
            atomicAdd(tickets, ticket);
            atomicMin(lowest, -ticket << 33);
            if (atomicCompSwap(flag, 0l, 1l << 40) == 0) atomicAdd(winners, 1l);
        }";
    let state = on_every_tier(|gpu| dispatch::<i64, i64>(gpu, &glsl("comp", source), [40, 1, 1], &[&[0; 5]]));
    assert_eq!(state, [2000 * 0x1_0000_0001, 1999 * 1000, -1999 << 33, 1, 1 << 40]);
}

#[test]
fn an_offset_that_wraps_reads_zero_and_writes_nothing() {
    let source = "struct Row { uint words[4]; };
        layout(binding = 0) buffer In { uint header[4]; Row rows[]; };
        layout(binding = 1) buffer Out { uint y[]; };
        layout(local_size_x = 2) in;
        void main() {
            uint lane = gl_LocalInvocationID.x, far = header[0];
            rows[far + lane].words[0] = 77;
            atomicAdd(rows[lane].words[far << 2], 100);
            uint read[] = uint[](rows[far + lane].words[1], rows[lane].words[far << 2], rows[far].words[2],
                rows[0x10000000].words[lane], rows[lane - 2].words[0], rows[far / 2 - 1].words[(far << 1) + 4 + lane],
                rows[lane].words[0]);
            for (uint i = 0; i < 7; i++) y[lane * 7 + i] = read[i];
        }";
    let words = [1 << 28, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11u32];
    let read = on_every_tier(|gpu| dispatch::<u32, u32>(gpu, &glsl("comp", source), [1, 1, 1], &[&words, &[9; 14]]));
    assert_eq!(read, [0, 0, 0, 0, 0, 0, 4, 0, 0, 0, 0, 0, 0, 8]);
}

#[test]
fn vectors_of_narrow_numbers_keep_their_components_and_their_neighbours() {
    let declarations = "struct Mixed { i8vec3 a; uint8_t kept; f16vec3 b; i16vec2 c; u8vec2 d; };";
    let source = format!(
        "#extension GL_EXT_shader_explicit_arithmetic_types : require
        #extension GL_EXT_scalar_block_layout : require
        {declarations}
        layout(local_size_x = 3) in;
        layout(binding = 0, scalar) buffer Items {{ Mixed items[]; }};
        shared f16vec3 halves[3];
        void main() {{
            uint i = gl_LocalInvocationIndex;
            halves[2 - i] = items[i].b;
            barrier();
            items[i].a = -items[i].a.zyx;
            items[i].b = halves[2 - i].yzx;
            items[i].c = -items[i].c.yx;
            items[i].d = items[i].d.yx;
        }}"
    );
    let before = Vec::from_iter(1..=48u8);
    let after = on_every_tier(|gpu| dispatch::<u8, u8>(gpu, &glsl("comp", &source), [1, 1, 1], &[&before]));
    let wanted = before.chunks(16).flat_map(|item| {
        let negated = |at: usize| (-i16::from_le_bytes([item[at], item[at + 1]])).to_le_bytes();
        let a = [2, 1, 0].map(|at| item[at].wrapping_neg());
        [&a[..], &item[3..4], &item[6..10], &item[4..6], &negated(12), &negated(10), &[item[15], item[14]]].concat()
    });
    assert_eq!(after, Vec::from_iter(wanted));
}
