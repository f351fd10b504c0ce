//! Dispatches: invocation ids, shared memory and barriers.

use crate::support::{Child, dispatch, glsl, gpu, on_every_tier, shade};

#[test]
fn a_dispatch_runs_in_a_child_process() {
    let child = Child::define("double", |input| {
        let shader = glsl("comp", "layout(binding = 0) buffer B { uint v; }; void main() { v *= 2; }");
        dispatch(&gpu(), &shader, [1, 1, 1], &[input])
    });
    assert_eq!(child.env("KILN_THREADS", "1").input(&[21, 0, 0, 0]).run().output, [42, 0, 0, 0]);
}

#[test]
fn a_full_screen_triangle_shades_every_pixel() {
    let shader = glsl("frag", "layout(location = 0) out vec4 color; void main() { color = gl_FragCoord; }");
    let pixels = on_every_tier(|gpu| shade(gpu, &shader, &[], [2, 1]));
    assert_eq!(pixels, [[0.5, 0.5, 0.0, 1.0], [1.5, 0.5, 0.0, 1.0]]);
}
