//! Structured control flow, with every form that naga mistranslates by itself.

use super::{assembly, check, kernel, pairs};

fn small_pairs() -> Vec<[u32; 2]> {
    pairs(&[0, 1, 2, 3, 4, 5, 6, 7])
}

#[test]
fn a_branch_from_a_switch_to_the_loops_merge_leaves_the_loop() {
    let body = "OpBranch %header
        %header = OpLabel
        %i = OpPhi %u32 %c0 %entry %next %continue
        %more = OpULessThan %bool %i %c6
        OpLoopMerge %exit %continue None
        OpBranchConditional %more %body %exit
        %body = OpLabel
        %selector = OpISub %u32 %a %i
        OpSelectionMerge %after None
        OpSwitch %selector %after 0 %leave 2 %skip
        %leave = OpLabel
        OpBranch %exit
        %skip = OpLabel
        %leaves = OpIEqual %bool %b %c3
        OpBranchConditional %leaves %exit %continue
        %after = OpLabel
        OpBranch %continue
        %continue = OpLabel
        %next = OpIAdd %u32 %i %c1
        OpBranch %header
        %exit = OpLabel
        %y = OpCopyObject %u32 %i";
    check(&assembly("", "", body), &small_pairs(), |[a, b]| if b == 3 && a >= 2 { a - 2 } else { a.min(6) });
}

#[test]
fn cases_fall_into_and_out_of_a_default_that_is_not_last() {
    let body = "y = 0;
        switch (x.x) {
            case 4: y += 1;
            default: y += 10; if (x.y == 1) break;
            case 2: case 6: y += 100; break;
            case 1: y += 1000;
            case 0: y += 10000;
        }";
    check(&kernel("uvec2", "uint", "", body), &small_pairs(), |[a, b]| match a {
        2 | 6 => 100,
        1 => 11000,
        0 => 10000,
        _ => u32::from(a == 4) + if b == 1 { 10 } else { 110 },
    });
}

#[test]
fn a_switch_compares_all_64_bits() {
    let body = "%low = OpUConvert %u64 %a
        %wide = OpUConvert %u64 %b
        %high = OpShiftLeftLogical %u64 %wide %c32
        %selector = OpBitwiseOr %u64 %low %high
        OpSelectionMerge %merge None
        OpSwitch %selector %merge 1 %first 0x200000001 %second
        %first = OpLabel
        OpBranch %merge
        %second = OpLabel
        OpBranch %merge
        %merge = OpLabel
        %y = OpPhi %u32 %c0 %entry %c7 %first %c9 %second";
    check(&assembly("", "%c32 = OpConstant %u32 32", body), &small_pairs(), |pair| match pair {
        [1, 0] => 7u32,
        [1, 2] => 9,
        _ => 0,
    });
}

#[test]
fn the_phis_of_a_loop_of_one_block_swap_at_once() {
    let body = "OpBranch %loop
        %loop = OpLabel
        %y = OpPhi %u32 %b %entry %other %loop
        %other = OpPhi %u32 %c9 %entry %y %loop
        %i = OpPhi %u32 %c0 %entry %next %loop
        %next = OpIAdd %u32 %i %c1
        %more = OpULessThan %bool %i %a
        OpLoopMerge %exit %loop None
        OpBranchConditional %more %loop %exit
        %exit = OpLabel";
    check(&assembly("", "", body), &small_pairs(), |[a, b]| if a % 2 == 0 { b } else { 9 });
}

#[test]
fn a_specialized_branch_keeps_the_meaning_of_the_breaks_inside_it() {
    let body = "y = 0;
        for (uint i = 0; i < 4; i++) {
            switch (x.x) {
                case 1: if (ON) { if (i == x.y) break; y += 1; } else y += 1000;
                default: y += 10;
            }
            switch (MODE) { case 3: if (i == 2) break; y += 100; break; default: y += 5000; }
        }";
    let declarations = "layout(constant_id = 0) const bool ON = false; layout(constant_id = 1) const int MODE = 0;";
    let shader = kernel("uvec2", "uint", declarations, body).constant(0, 1u32).constant(1, 3u32);
    check(&shader, &small_pairs(), |[a, b]| {
        300 + if a != 1 {
            40u32
        } else if b < 4 {
            33
        } else {
            44
        }
    });
}

#[test]
fn a_loop_runs_as_long_as_it_likes() {
    let shader = kernel("uint", "uint", "", "y = 0; for (uint i = 0; i < x; i++) y = y * 3 + i;");
    check(&shader, &[70_000u32, 0, 1], |count| (0..count).fold(0u32, |y, i| y.wrapping_mul(3).wrapping_add(i)));
}

#[test]
fn a_function_returns_from_inside_nested_loops() {
    let declarations = "uvec2 factors(uint n, inout uint tries) {
            for (uint i = 2; i < n; i++) for (uint j = 2; j <= i; j++) { tries++; if (i * j == n) return uvec2(i, j); }
            return uvec2(0);
        }";
    let shader = kernel("uint", "uvec3", declarations, "uint tries = 0; y.xy = factors(x, tries); y.z = tries;");
    check(&shader, &Vec::from_iter(0..40u32), |n| {
        let candidates = || (2..n).flat_map(|i| (2..=i).map(move |j| (i, j)));
        let found = (1..).zip(candidates()).find(|(_, (i, j))| i * j == n);
        found.map_or([0, 0, candidates().count() as u32], |(tries, (i, j))| [i, j, tries])
    });
}
