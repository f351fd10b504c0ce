//! Blending, logic operations and write masks.

use std::array;

use ash::vk::{self, BlendFactor as Factor, BlendOp, Format};

use super::canvas::*;
use crate::gpu::{Gpu, target_info};
use crate::support::{assert_close, glsl, on_every_tier};

type Color = [f32; 4];
type Equation = (Factor, BlendOp, Factor);

const SOURCE: Color = [0.9, 0.3, 0.1, 0.7];
const SECOND: Color = [0.35, 0.55, 0.85, 0.15];
/// Exact in eight bits.
const DESTINATION: Color = [0.2, 0.8, 0.4, 0.6];
const CONSTANT: Color = [0.25, 0.45, 0.65, 0.95];

/// A canvas of one pixel that holds [`DESTINATION`].
fn primed(gpu: &Gpu, format: Format) -> Canvas<'_> {
    let canvas = Canvas::of(gpu, &[target_info(format, 1, 1)]).fragment("", "color = flat_value;");
    canvas.draw(&filled(DESTINATION));
    canvas
}

fn filled(value: Color) -> [Vertex; 6] {
    sheet(|x, y| at(x, y).value(value))
}

fn factor(factor: Factor, c: usize) -> f32 {
    let plain = [SOURCE[c], DESTINATION[c], SOURCE[3], DESTINATION[3], CONSTANT[c], CONSTANT[3]];
    let saturated = if c == 3 { 1.0 } else { SOURCE[3].min(1.0 - DESTINATION[3]) };
    let both = |it: f32| [it, 1.0 - it];
    // In the order of `VkBlendFactor`.
    let mut all = both(0.0)
        .into_iter()
        .chain(plain.into_iter().flat_map(both))
        .chain([saturated])
        .chain([SECOND[c], SECOND[3]].into_iter().flat_map(both));
    all.nth(factor.as_raw() as usize).unwrap()
}

fn blended((source, op, destination): Equation, c: usize) -> f32 {
    let (s, d) = (SOURCE[c] * factor(source, c), DESTINATION[c] * factor(destination, c));
    [s + d, s - d, d - s, SOURCE[c].min(DESTINATION[c]), SOURCE[c].max(DESTINATION[c])][op.as_raw() as usize]
}

/// Blends [`SOURCE`] over [`DESTINATION`] by one equation for colour and one for alpha.
fn blend(gpu: &Gpu, format: Format, (color, alpha): (Equation, Equation)) -> Canvas<'_> {
    let body = format!("color = flat_value; second = vec4{:?};", <(_, _, _, _)>::from(SECOND));
    let mut canvas = primed(gpu, format).fragment("layout(location = 0, index = 1) out vec4 second;", &body);
    canvas.state = canvas.state.blend(color.0, color.1, color.2);
    let blend = &mut canvas.state.blends[0];
    (blend.src_alpha_blend_factor, blend.alpha_blend_op, blend.dst_alpha_blend_factor) = alpha;
    canvas.state.blend_constants = CONSTANT;
    canvas.draw(&filled(SOURCE));
    canvas
}

#[test]
fn every_factor_and_operation_blends_colour_and_alpha_apart() {
    // Each factor takes each of the four places under an operation that uses it. Minimum and maximum follow.
    let equation = |i: i32| {
        (
            Factor::from_raw(i % 19),
            BlendOp::from_raw(if i < 19 { i % 3 } else { i - 16 }),
            Factor::from_raw((i + 7) % 19),
        )
    };
    let cases: Vec<_> = (0..21).map(|i| (equation(i), equation((i + 4) % 21))).collect();
    let expected =
        cases.iter().flat_map(|&(color, alpha)| [0, 1, 2, 3].map(|c| blended(if c < 3 { color } else { alpha }, c)));
    let expected: Vec<_> = expected.collect();

    let floats = on_every_tier(|gpu| cases.iter().flat_map(|&case| blend(gpu, FLOAT, case).colors()).collect());
    assert_close(floats.as_flattened(), &expected, 1e-6);
    let bytes = on_every_tier(|gpu| {
        cases.iter().flat_map(|&case| blend(gpu, Format::R8G8B8A8_UNORM, case).pixels::<[u8; 4]>()).collect()
    });
    let bytes: Vec<_> = bytes.as_flattened().iter().map(|&it| f32::from(it)).collect();
    assert_close(&bytes, &expected.iter().map(|it| it.clamp(0.0, 1.0) * 255.0).collect::<Vec<_>>(), 1.5);
}

#[test]
fn a_normalized_target_clamps_the_source_before_blending() {
    let pixel = on_every_tier(|gpu| {
        primed(gpu, Format::R8G8B8A8_UNORM).adding().draw(&filled([-1.0, -1.0, 9.0, 0.2])).pixels::<[u8; 4]>()
    });
    assert_eq!(pixel, [[51, 204, 255, 204]]);
}

#[test]
fn srgb_targets_blend_in_linear_light() {
    let pixel = on_every_tier(|gpu| {
        primed(gpu, Format::B8G8R8A8_SRGB).adding().draw(&filled([0.3, 0.0, 0.1, 0.2])).pixels::<[u8; 4]>()
    });
    assert_close(&pixel[0].map(f32::from), &[187.5, 231.1, 187.5, 204.0], 1.0);
}

#[test]
fn a_target_without_alpha_reads_as_opaque() {
    let pixel = on_every_tier(|gpu| {
        let mut canvas = primed(gpu, Format::R32G32_SFLOAT);
        canvas.state = canvas.state.blend(Factor::DST_ALPHA, BlendOp::ADD, Factor::ONE_MINUS_DST_ALPHA);
        canvas.draw(&filled(SOURCE)).pixels::<[f32; 2]>()
    });
    assert_close(&pixel[0], &SOURCE[..2], 1e-6);
}

#[test]
fn every_logic_operation_follows_its_truth_table() {
    let (source, destination) = ([0b0011_0011u8, 0x0f, 0x00, 0xa5], [51u8, 204, 102, 153]);
    let pixels = on_every_tier(|gpu| {
        let pixel = |op| {
            let mut canvas = primed(gpu, Format::R8G8B8A8_UNORM);
            canvas.state.logic_op = Some(vk::LogicOp::from_raw(op));
            canvas.draw(&filled(source.map(|it| f32::from(it) / 255.0))).pixels::<[u8; 4]>()
        };
        (0..16).flat_map(pixel).collect()
    });
    for (op, pixel) in pixels.into_iter().enumerate() {
        // The bits of a `VkLogicOp` are its truth table.
        let apply = |s: u8, d: u8| {
            [s & d, s & !d, !s & d, !s & !d]
                .into_iter()
                .zip(0..)
                .filter(|(_, bit)| op >> bit & 1 != 0)
                .map(|it| it.0)
                .sum::<u8>()
        };
        assert_eq!(pixel, array::from_fn(|c| apply(source[c], destination[c])), "operation {op}");
    }
}

#[test]
fn eight_attachments_each_have_their_own_mask_and_blending() {
    let source = "layout(location = 0) out vec4 colors[8];
        void main() { for (int i = 0; i < 8; i++) colors[i] = vec4(1, 2, 3, 4) * (i + 1) / 255; }";
    let mask = |i: usize| 15 - 2 * i as u32;
    let pixels = on_every_tier(|gpu| {
        let mut canvas = Canvas::of(gpu, &[canvas_info(Format::B8G8R8A8_UNORM); 8]).adding();
        canvas.state.fragment = Some(glsl("frag", source));
        for (i, blend) in canvas.state.blends.iter_mut().enumerate() {
            *blend = blend.blend_enable(i % 3 == 0).color_write_mask(vk::ColorComponentFlags::from_raw(mask(i)));
        }
        canvas.draw([sheet(at); 2].as_flattened());
        canvas.images.iter().flat_map(|image| gpu.pixels::<[u8; 4]>(image)).collect()
    });
    for (i, pixels) in pixels.chunks(WIDTH * HEIGHT).enumerate() {
        let layers = if i % 3 == 0 { 2 } else { 1 };
        expect(pixels, |_, _| {
            [2, 1, 0, 3].map(|c| if mask(i) >> c & 1 != 0 { ((c + 1) * (i + 1) * layers) as u8 } else { 0 })
        });
    }
}
