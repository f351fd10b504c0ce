//! Derivatives, helper lanes, discarding and demotion.

use ash::vk;

use crate::gpu::{Binding, sampler_info, texture_info};
use crate::support::{glsl, glsl_for, on_every_tier, shade};

const PROLOGUE: &str = "#extension GL_EXT_demote_to_helper_invocation : require
    layout(location = 0) out vec4 color;
    layout(binding = 0) buffer Counter { uint count; };";

/// The pixels of a target of 5 by 3, and then a pixel that holds the counter.
fn draw(target: &str, body: &str) -> Vec<[f32; 4]> {
    let shader =
        glsl_for(target, "frag", &format!("{PROLOGUE} void main() {{ vec2 p = floor(gl_FragCoord.xy); {body} }}"));
    on_every_tier(|gpu| {
        let counter = gpu.buffer(&[0u32]);
        let mut pixels = shade(gpu, &shader, &[Binding::Storage(counter)], [5, 3]);
        pixels.push([gpu.read::<u32>(counter)[0] as f32; 4]);
        pixels
    })
}

fn expect(count: f32, pixel: impl Fn(u8, u8) -> [f32; 4]) -> Vec<[f32; 4]> {
    (0..15).map(|i| pixel(i % 5, i / 5)).chain([[count; 4]]).collect()
}

#[test]
fn helper_lanes_feed_derivatives_and_write_nothing() {
    let body = "atomicAdd(count, 1); float v = p.x * p.y; color = vec4(dFdxFine(v), dFdyFine(v), dFdxCoarse(v), fwidthFine(-v));";
    assert_eq!(draw("vulkan1.2", body), expect(15.0, |x, y| [y, x, y & !1, x + y].map(f32::from)));
}

#[test]
fn the_neighbours_of_a_discarded_or_demoted_lane_keep_their_derivatives() {
    for (target, leave) in [("vulkan1.2", "discard"), ("vulkan1.3", "discard"), ("vulkan1.2", "demote")] {
        let body = format!("if (int(p.x) % 2 == 1) {leave}; atomicAdd(count, 1); color = vec4(dFdx(3 * p.x));");
        assert_eq!(draw(target, &body), expect(9.0, |x, _| [if x % 2 == 0 { 3.0 } else { 0.0 }; 4]), "{leave}");
    }
}

#[test]
fn a_sparse_fetch_finds_its_texel_resident() {
    let source = "#extension GL_ARB_sparse_texture2 : require
        layout(location = 0) out vec4 color;
        layout(binding = 0) uniform sampler2D image;
        void main() { if (!sparseTexelsResidentARB(sparseTexelFetchARB(image, ivec2(1, 0), 0, color))) discard; }";
    let pixels = on_every_tier(|gpu| {
        let texture = gpu.texture(texture_info(vk::Format::R32_SFLOAT, 2, 1), &[3f32, 5.0]);
        let binding = Binding::Texture(texture.view, gpu.sampler(sampler_info(vk::Filter::NEAREST)));
        shade(gpu, &glsl("frag", source), &[binding], [1, 1])
    });
    assert_eq!(pixels, [[5.0, 0.0, 0.0, 1.0]]);
}

#[test]
fn discarding_ends_a_loop_that_has_no_other_end() {
    let body = "for (float i = 0;; i++) { if (i == p.x) discard; if (i == p.y && p.x > 2) break; } color = vec4(1);";
    assert_eq!(draw("vulkan1.2", body), expect(0.0, |x, _| [f32::from(x > 2); 4]));
}
