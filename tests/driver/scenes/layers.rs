//! Targets with several layers.

use super::canvas::*;
use crate::support::on_every_tier;

const MULTIVIEW: &str = "#extension GL_EXT_multiview : require";

#[test]
fn a_view_index_from_the_device_index_is_zero_in_every_view() {
    let pixels = on_every_tier(|gpu| {
        let mut canvas = Canvas::of(gpu, &[canvas_info(FLOAT).array_layers(2)])
            .vertex(MULTIVIEW, "value = vec4(gl_ViewIndex + 1);")
            .fragment(MULTIVIEW, "color = flat_value + 10 * gl_ViewIndex;");
        canvas.state.pass.view_mask = 0b11;
        let flags = ash::vk::PipelineCreateFlags::VIEW_INDEX_FROM_DEVICE_INDEX;
        let pipeline = canvas.state.with_info(gpu, |info| gpu.try_graphics(info.flags(flags), canvas.state.bindings));
        canvas.render_with(pipeline.unwrap(), &sheet(at), |commands| commands.draw(0..6, 0..1)).colors()
    });
    pixels.chunks(WIDTH * HEIGHT).for_each(|view| expect(view, |_, _| WHITE));
}

#[test]
fn multiview_draws_once_for_each_view_in_the_mask() {
    let pixels = on_every_tier(|gpu| {
        let mut canvas = Canvas::of(gpu, &[canvas_info(FLOAT).array_layers(4)])
            .vertex(MULTIVIEW, "gl_Position.x += gl_ViewIndex * 0.25;")
            .fragment(MULTIVIEW, "color = vec4(gl_ViewIndex + 1);");
        canvas.state.pass.view_mask = 0b1101;
        canvas.draw(&rectangle([0.0, 5.0, 40.0, 70.0], at)).colors()
    });
    for (view, pixels) in pixels.chunks(WIDTH * HEIGHT).enumerate() {
        let drawn = |x, y| view != 1 && within([0.0, 5.0, 40.0, 70.0], x - 32.0 * view as f32, y);
        expect(pixels, |x, y| if drawn(x, y) { [view as f32 + 1.0; 4] } else { BLANK });
    }
}

#[test]
fn the_vertex_shader_chooses_a_layer() {
    let pixels = on_every_tier(|gpu| {
        let body = "gl_Layer = 2 - gl_InstanceIndex; value = vec4(gl_InstanceIndex + 1);";
        Canvas::of(gpu, &[canvas_info(FLOAT).array_layers(3)])
            .vertex("#extension GL_ARB_shader_viewport_layer_array : require", body)
            .fragment("", "color = flat_value;")
            .render(&sheet(at), |commands| commands.draw(0..6, 0..2))
            .colors()
    });
    for (pixels, shade) in pixels.chunks(WIDTH * HEIGHT).zip([0.0, 2.0, 1.0]) {
        expect(pixels, |_, _| [shade; 4]);
    }
}

#[test]
fn a_layer_past_the_last_is_the_last() {
    let pixels = on_every_tier(|gpu| {
        Canvas::new(gpu)
            .vertex("#extension GL_ARB_shader_viewport_layer_array : require", "gl_Layer = 5; value = vec4(1);")
            .fragment("", "color = flat_value;")
            .render(&sheet(at), |commands| commands.draw(0..6, 0..1))
            .colors()
    });
    expect(&pixels, |_, _| [1.0; 4]);
}

#[test]
fn a_view_of_one_layer_and_level_is_all_that_a_pass_touches() {
    let pixels = on_every_tier(|gpu| {
        let large = crate::gpu::target_info(FLOAT, 2 * WIDTH as u32, 2 * HEIGHT as u32).mip_levels(2).array_layers(2);
        let image = gpu.image(large);
        gpu.write_image(&image, image.level(1), &vec![[5.0f32; 4]; 2 * WIDTH * HEIGHT]);
        let range = image.range().base_mip_level(1).level_count(1).base_array_layer(1).layer_count(1);
        let mut canvas = Canvas::new(gpu).adding().fragment("", "color = vec4(1);");
        canvas.state.pass.colors[0].view = gpu.view(&image, image.view_info().subresource_range(range));
        canvas.draw(&sheet(at));
        gpu.read_image::<[f32; 4]>(&image, image.level(1))
    });
    for (pixels, shade) in pixels.chunks(WIDTH * HEIGHT).zip([5.0, 6.0]) {
        expect(pixels, |_, _| [shade; 4]);
    }
}
