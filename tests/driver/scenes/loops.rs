//! Shaders whose loops wait on themselves, which `avx512` runs two vectors at a time.

use ash::vk;

use super::canvas::*;
use super::reference::{Random, covers};
use crate::support::{dispatch, glsl, on_every_tier};

const STEPS: &str = "uint steps(uint n) {
    uint seen[4] = { 0, 0, 0, 0 };
    while (n > 1) {
        seen[n & 3]++;
        n = (n & 1) == 0 ? n / 2 : 3 * n + 1;
    }
    return seen[0] + seen[1] + seen[2] + seen[3];
}";

/// How long the Collatz sequence takes to get to one.
fn steps(start: u32) -> u32 {
    std::iter::successors(Some(start), |&n| (n > 1).then(|| if n % 2 == 0 { n / 2 } else { 3 * n + 1 })).count() as u32
        - 1
}

#[test]
fn fragments_are_shaded_once_each_with_their_own_quads() {
    let vertices = Random(12).triangles(12, 150.0, 0.125);
    let body = "vec2 at = floor(gl_FragCoord.xy);
        color = vec4(steps(uint(at.x + 151 * at.y)), dFdxFine(at.x * at.y), 0, 1);
        if (color.x == 20) discard;";
    let pixels = on_every_tier(|gpu| {
        let mut canvas = Canvas::with_depth(gpu, vk::Format::D16_UNORM).adding().fragment(STEPS, body);
        canvas.state = canvas.state.depth(vk::CompareOp::LESS_OR_EQUAL);
        canvas.draw(&vertices).colors()
    });
    expect(&pixels, |x, y| {
        let steps = steps(x as u32 + 151 * y as u32) as f32;
        let layers = vertices.chunks(3).filter(|it| steps != 20.0 && covers(it, x, y)).count() as f32;
        [steps, y.floor(), 0.0, 1.0].map(|value| value * layers)
    });
}

#[test]
fn a_workgroup_meets_at_its_barriers_and_loses_no_atomic() {
    let source = format!(
        "layout(local_size_x = 96) in;
        layout(binding = 0) buffer Results {{ uint count, mirrored[]; }};
        shared uint own[96];
        {STEPS}
        void main() {{
            own[gl_LocalInvocationIndex] = steps(gl_GlobalInvocationID.x);
            atomicAdd(count, 1);
            barrier();
            mirrored[gl_GlobalInvocationID.x] = own[95 - gl_LocalInvocationIndex];
        }}"
    );
    let results = on_every_tier(|gpu| dispatch::<u32, u32>(gpu, &glsl("comp", &source), [5, 1, 1], &[&[0; 481]]));
    assert_eq!(results[0], 480);
    assert_eq!(results[1..], Vec::from_iter((0..480).map(|id| steps(id / 96 * 96 + 95 - id % 96))));
}
