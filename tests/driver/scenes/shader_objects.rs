//! Shader objects, whose fixed function is joined to them at the draw.

use ash::vk::{self, BlendFactor, BlendOp, ShaderStageFlags as Stage};

use super::canvas::*;
use crate::gpu::Options;
use crate::support::{extensions, gpu_with, on_every_tier_with};

const AREA: [f32; 4] = [10.0, 20.0, 140.0, 70.0];

fn options() -> Options<'static> {
    extensions(&[vk::EXT_SHADER_OBJECT_NAME])
}

fn draw(canvas: &Canvas, pair: [vk::ShaderEXT; 2], value: [f32; 4]) {
    canvas.gpu.run(|commands| {
        commands.render(&canvas.state.pass, || {
            canvas.gpu.bind_pair(commands, pair, &canvas.state, VIEWPORT);
            commands.vertex_buffers(&[canvas.gpu.buffer(&rectangle(AREA, |x, y| at(x, y).value(value)))]);
            commands.draw(0..6, 0..1);
        });
    });
}

#[test]
fn one_pair_of_shaders_serves_any_blending_and_draws_nothing_when_rasterization_is_off() {
    let pixels = on_every_tier_with(options, |gpu| {
        let mut canvas = Canvas::new(gpu).fragment("", "color = 2 * value;");
        let pair = gpu.shader_pair(&canvas.state);
        canvas.state.raster.rasterizer_discard_enable = vk::TRUE;
        draw(&canvas, pair, WHITE);
        expect(&canvas.colors(), |_, _| BLANK);
        canvas.state.raster.rasterizer_discard_enable = vk::FALSE;
        draw(&canvas, pair, [4.0, 3.0, 2.0, 1.0]);
        canvas.state = canvas.state.blend(BlendFactor::ONE, BlendOp::REVERSE_SUBTRACT, BlendFactor::ONE);
        draw(&canvas, pair, [0.5; 4]);
        canvas.colors()
    });
    expect(&pixels, |x, y| if within(AREA, x, y) { [7.0, 5.0, 3.0, 1.0] } else { BLANK });
}

#[test]
fn a_shaders_binary_opens_on_every_tier_unless_it_is_damaged_or_of_another_stage() {
    let maker = gpu_with(&[], options());
    let pair = maker.shader_pair(&Canvas::new(&maker).fragment("", "color = value.wzyx;").state);
    let [vertex, fragment] =
        pair.map(|shader| unsafe { maker.shader_objects().get_shader_binary_data(shader) }.unwrap());
    let mut damaged = fragment.clone();
    *damaged.last_mut().unwrap() ^= 1;
    let pixels = on_every_tier_with(options, |gpu| {
        let canvas = Canvas::new(gpu);
        let open = |stage, binary| gpu.shader_object(stage, &canvas.state.vertex, canvas.state.bindings, Some(binary));
        for refused in [&damaged, &vertex] {
            assert_eq!(open(Stage::FRAGMENT, refused), Err(vk::Result::INCOMPATIBLE_SHADER_BINARY_EXT));
        }
        let pair = [open(Stage::VERTEX, &vertex).unwrap(), open(Stage::FRAGMENT, &fragment).unwrap()];
        draw(&canvas, pair, [1.0, 2.0, 3.0, 4.0]);
        canvas.colors()
    });
    expect(&pixels, |x, y| if within(AREA, x, y) { [4.0, 3.0, 2.0, 1.0] } else { BLANK });
}
