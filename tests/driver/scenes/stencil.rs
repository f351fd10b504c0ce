//! The stencil test and its operations.

use ash::vk::{self, CompareOp, Format, ImageAspectFlags as Aspect, StencilOp};

use super::canvas::*;
use super::reference::{compare_ops, passes};
use crate::gpu::{Attachment, Gpu};
use crate::record;
use crate::support::on_every_tier;

/// The stencil value that a pixel starts with: each from 0 to 255 occurs.
fn pattern(x: f32, y: f32) -> u8 {
    (x as u32 + 7 * y as u32) as u8
}

fn patterned(gpu: &Gpu, format: Format, face: vk::StencilOpState) -> Canvas<'_> {
    let mut canvas = Canvas::with_depth(gpu, format).fragment("", "color = vec4(1);");
    let values: Vec<_> = (0..WIDTH * HEIGHT).map(|i| pattern((i % WIDTH) as f32, (i / WIDTH) as f32)).collect();
    gpu.write_image(&canvas.images[1], canvas.images[1].level(0).aspect_mask(Aspect::STENCIL), &values);
    canvas.state.depth_stencil = canvas.state.depth_stencil.stencil_test_enable(true).front(face).back(face);
    canvas
}

fn always() -> vk::StencilOpState {
    vk::StencilOpState::default().compare_op(CompareOp::ALWAYS).compare_mask(0xff).write_mask(0xff).reference(0x5a)
}

#[test]
fn the_stencil_is_cleared_for_a_draw_that_follows_thousands_without_a_test() {
    let pixels = on_every_tier(|gpu| {
        let mut canvas = patterned(gpu, Format::D24_UNORM_S8_UINT, always().compare_op(CompareOp::EQUAL)).adding();
        canvas.state.pass.depth_stencil = Some(Attachment::depth(canvas.images[1].view, 1.0, 0x5a));
        canvas.state.dynamic.push(vk::DynamicState::STENCIL_TEST_ENABLE);
        canvas.render(&[rectangle([60.0, 60.0, 68.0, 68.0], at), sheet(at)].concat(), |commands| {
            record!(commands.cmd_set_stencil_test_enable(false));
            (0..9000).for_each(|_| commands.draw(0..6, 0..1));
            record!(commands.cmd_set_stencil_test_enable(true));
            commands.draw(6..12, 0..1);
        });
        expect(&canvas.aspect::<u8>(Aspect::STENCIL), |_, _| 0x5a);
        canvas.colors()
    });
    expect(&pixels, |x, y| [if within([60.0, 60.0, 68.0, 68.0], x, y) { 9001.0 } else { 1.0 }; 4]);
}

#[test]
fn every_comparison_goes_through_the_compare_mask() {
    for op in compare_ops() {
        let face = always().compare_op(op).compare_mask(0x3c);
        let pixels = on_every_tier(|gpu| patterned(gpu, Format::D32_SFLOAT_S8_UINT, face).draw(&sheet(at)).colors());
        expect(&pixels, |x, y| white_if(passes(op, 0x5a & 0x3c, pattern(x, y) & 0x3c)));
    }
}

#[test]
fn every_operation_goes_through_the_write_mask() {
    let formats = [Format::D24_UNORM_S8_UINT, Format::D32_SFLOAT_S8_UINT, Format::S8_UINT];
    for op in 0..8 {
        let face = always().pass_op(StencilOp::from_raw(op as i32)).write_mask(0xef);
        let values =
            on_every_tier(|gpu| patterned(gpu, formats[op % 3], face).draw(&sheet(at)).aspect::<u8>(Aspect::STENCIL));
        expect(&values, |x, y| {
            let s = pattern(x, y);
            let results =
                [s, 0, 0x5a, s.saturating_add(1), s.saturating_sub(1), !s, s.wrapping_add(1), s.wrapping_sub(1)];
            results[op] & 0xef | s & 0x10
        });
    }
}

#[test]
fn the_face_and_the_outcome_of_both_tests_choose_the_operation() {
    let tested = always().compare_op(CompareOp::LESS);
    let back = tested.fail_op(StencilOp::ZERO).depth_fail_op(StencilOp::INVERT).pass_op(StencilOp::REPLACE);
    let front = always().reference(7).depth_fail_op(StencilOp::REPLACE).pass_op(StencilOp::INCREMENT_AND_WRAP);
    // The upper half faces away. The depth test fails to the right of x = 64, where the depth is 1.
    let vertices: Vec<_> = [[0.0, 40.0], [99.0, 40.0]]
        .into_iter()
        .flat_map(|[top, bottom]| {
            [(0.0, 64.0, 0.5), (64.0, 200.0, 1.0)].map(|(left, right, depth)| ([left, top, right, bottom], depth))
        })
        .flat_map(|(bounds, depth)| rectangle(bounds, |x, y| at(x, y).depth(depth)))
        .collect();
    let values = on_every_tier(|gpu| {
        let mut canvas = patterned(gpu, Format::D24_UNORM_S8_UINT, back);
        canvas.state = canvas.state.depth(CompareOp::LESS);
        canvas.state.depth_stencil.front = front;
        canvas.draw(&vertices).aspect::<u8>(Aspect::STENCIL)
    });
    expect(&values, |x, y| match (y < 40.0, x < 64.0, pattern(x, y)) {
        (true, _, ..=0x5a) => 0,
        (true, false, old) => !old,
        (true, true, _) => 0x5a,
        (false, false, _) => 7,
        (false, true, old) => old.wrapping_add(1),
    });
}

#[test]
fn a_discarded_fragment_leaves_the_stencil_alone() {
    let face = always().compare_op(CompareOp::LESS).fail_op(StencilOp::ZERO).pass_op(StencilOp::REPLACE);
    let values = on_every_tier(|gpu| {
        let canvas = patterned(gpu, Format::D32_SFLOAT_S8_UINT, face);
        canvas
            .fragment("", "color = value; if (gl_FragCoord.x < 33) discard;")
            .draw(&sheet(at))
            .aspect::<u8>(Aspect::STENCIL)
    });
    expect(&values, |x, y| match pattern(x, y) {
        old if x < 33.0 => old,
        ..=0x5a => 0,
        _ => 0x5a,
    });
}
