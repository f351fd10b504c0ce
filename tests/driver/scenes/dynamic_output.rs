//! What extensions add after the fragment shader: blending that commands set, advanced blending, sample locations,
//! units of depth bias, and attachments that a pipeline or a pass lacks.

use ash::vk::{self, BlendFactor as Factor, BlendOp, DynamicState};

use super::canvas::*;

use crate::support::{extensions, on_every_tier_with};

const BELOW: [f32; 4] = [0.2, 0.4, 0.6, 0.8];
const ABOVE: [f32; 4] = [0.5, 0.25, 0.125, 0.5];

fn filled(value: [f32; 4]) -> [Vertex; 6] {
    sheet(|x, y| at(x, y).value(value))
}

#[test]
fn blending_that_commands_set_gives_the_bytes_of_blending_that_is_compiled_in() {
    let options = || extensions(&[vk::EXT_EXTENDED_DYNAMIC_STATE3_NAME, vk::EXT_COLOR_WRITE_ENABLE_NAME]);
    let cases = [
        (Factor::SRC_ALPHA, BlendOp::ADD, Factor::ONE_MINUS_SRC_ALPHA),
        (Factor::DST_COLOR, BlendOp::REVERSE_SUBTRACT, Factor::ONE),
        (Factor::ZERO, BlendOp::MAX, Factor::ZERO),
    ];
    let pixels = on_every_tier_with(options, |gpu| {
        let (third, writes) = (
            ash::ext::extended_dynamic_state3::Device::new(&gpu.instance, &gpu.device),
            ash::ext::color_write_enable::Device::new(&gpu.instance, &gpu.device),
        );
        let mask = vk::ColorComponentFlags::RGBA & !vk::ColorComponentFlags::G;
        let results = cases.map(|(source, op, destination)| {
            let [mut fixed, mut dynamic] =
                [(); 2].map(|()| Canvas::of(gpu, &[canvas_info(vk::Format::R8G8B8A8_UNORM)]));
            [&fixed, &dynamic].iter().for_each(|canvas| _ = canvas.draw(&filled(BELOW)));
            fixed.state = fixed.state.blend(source, op, destination);
            fixed.state.blends[0].color_write_mask = mask;
            dynamic.state.dynamic.extend([
                DynamicState::COLOR_BLEND_ENABLE_EXT,
                DynamicState::COLOR_BLEND_EQUATION_EXT,
                DynamicState::COLOR_WRITE_MASK_EXT,
                DynamicState::COLOR_WRITE_ENABLE_EXT,
            ]);
            let equation = vk::ColorBlendEquationEXT {
                src_color_blend_factor: source,
                dst_color_blend_factor: destination,
                color_blend_op: op,
                src_alpha_blend_factor: source,
                dst_alpha_blend_factor: destination,
                alpha_blend_op: op,
            };
            dynamic.render(&filled(ABOVE), |commands| unsafe {
                third.cmd_set_color_blend_enable(commands.handle, 0, &[vk::TRUE]);
                third.cmd_set_color_blend_equation(commands.handle, 0, &[equation]);
                third.cmd_set_color_write_mask(commands.handle, 0, &[mask]);
                for enable in [vk::FALSE, vk::TRUE] {
                    (writes.fp().cmd_set_color_write_enable_ext)(commands.handle, 1, &enable);
                    commands.draw(0..6, 0..1);
                }
            });
            assert_eq!(dynamic.pixels::<[u8; 4]>(), fixed.draw(&filled(ABOVE)).pixels::<[u8; 4]>());
            dynamic.pixels::<[u8; 4]>()[0]
        });
        results.to_vec()
    });
    assert_eq!(pixels, [[89, 102, 92, 166], [26, 102, 134, 102], [128, 102, 153, 204]]);
}

#[test]
fn advanced_blending_mixes_where_both_colours_cover() {
    let below = [0.2, 0.4, 0.6, 1.0];
    let grey = |[r, g, b, _]: [f32; 4]| 0.3 * r + 0.59 * g + 0.11 * b;
    let straight = [1.0, 0.5, 0.25, 1.0];
    let cases: [(_, &dyn Fn(usize) -> f32); 3] = [
        (BlendOp::MULTIPLY_EXT, &|i| straight[i] * below[i]),
        (BlendOp::DIFFERENCE_EXT, &|i| (straight[i] - below[i]).abs()),
        (BlendOp::HSL_LUMINOSITY_EXT, &|i| below[i] + grey(straight) - grey(below)),
    ];
    for (op, mixed) in cases {
        let pixels = on_every_tier_with(
            || extensions(&[vk::EXT_BLEND_OPERATION_ADVANCED_NAME]),
            |gpu| {
                let mut canvas = Canvas::new(gpu);
                canvas.draw(&filled(below));
                canvas.state = canvas.state.blend(Factor::ONE, op, Factor::ONE);
                canvas.draw(&filled(ABOVE)).colors()
            },
        );
        let [r, g, b] = [0, 1, 2].map(|i| 0.5 * mixed(i) + 0.5 * below[i]);
        expect_near(&pixels, 1e-5, |_, _| Some([r, g, b, 1.0]));
    }
}

#[test]
fn advanced_blending_also_drops_regions_and_has_plain_formulas() {
    let (above, below) = ([0.5, 0.25, 0.125, 0.5], [0.125, 0.25, 0.5, 0.75]);
    let cases = [
        (BlendOp::XOR_EXT, [0.1875, 0.1875, 0.28125, 0.5]),
        (BlendOp::DST_IN_EXT, [0.0625, 0.125, 0.25, 0.375]),
        (BlendOp::INVERT_EXT, [0.375, 0.375, 0.375, 0.75]),
        (BlendOp::PLUS_DARKER_EXT, [0.375, 0.25, 0.375, 1.0]),
        (BlendOp::MINUS_CLAMPED_EXT, [0.0, 0.0, 0.375, 0.25]),
        (BlendOp::RED_EXT, [0.5, 0.25, 0.5, 0.75]),
    ];
    for (op, wanted) in cases {
        let pixels = on_every_tier_with(
            || extensions(&[vk::EXT_BLEND_OPERATION_ADVANCED_NAME]),
            |gpu| {
                let mut canvas = Canvas::new(gpu);
                canvas.draw(&filled(below));
                canvas.state = canvas.state.blend(Factor::ONE, op, Factor::ONE);
                canvas.draw(&filled(above)).colors()
            },
        );
        expect_near(&pixels, 1e-5, |_, _| Some(wanted));
    }
}

#[test]
fn eight_samples_lie_where_the_specification_or_the_command_puts_them() {
    let custom = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 15.0];
    for (is_custom, xs) in [(false, [9.0, 7.0, 13.0, 5.0, 3.0, 1.0, 11.0, 15.0]), (true, custom)] {
        let pixels = on_every_tier_with(
            || extensions(&[vk::EXT_SAMPLE_LOCATIONS_NAME]),
            |gpu| {
                let locations = custom.map(|x| vk::SampleLocationEXT { x: x / 16.0, y: 0.5 });
                let grid = vk::SampleLocationsInfoEXT::default()
                    .sample_locations_per_pixel(vk::SampleCountFlags::TYPE_8)
                    .sample_location_grid_size(vk::Extent2D { width: 1, height: 1 })
                    .sample_locations(&locations);
                let state = vk::PipelineSampleLocationsStateCreateInfoEXT::default()
                    .sample_locations_enable(is_custom)
                    .sample_locations_info(grid);
                let resolved = gpu.image(canvas_info(FLOAT));
                let mut canvas = Canvas::of(gpu, &[canvas_info(FLOAT).samples(vk::SampleCountFlags::TYPE_8)]);
                canvas.state.multisample.p_next = (&raw const state).cast();
                canvas.state.pass.colors[0] = canvas.state.pass.colors[0].resolved(resolved.view);
                // Each row's rectangle ends a sixteenth of a pixel later. The long ones and the short ones take different paths.
                let bars = (0..32).flat_map(|row| {
                    rectangle(
                        [
                            if row < 16 { 0.0 } else { 60.0 },
                            2.0 * row as f32,
                            63.0 + (row % 16) as f32 / 16.0,
                            2.0 * row as f32 + 2.0,
                        ],
                        at,
                    )
                });
                canvas.draw(&Vec::from_iter(bars));
                gpu.pixels::<[f32; 4]>(&resolved)
            },
        );
        expect(&pixels, |x, y| {
            let share = xs.iter().filter(|&&at| at < (y / 2.0).floor() % 16.0).count() as f32 / 8.0;
            let is_inside = y < 64.0 && x < 63.0 && (y < 32.0 || x > 60.0);
            if y < 64.0 && x == 63.5 { [share; 4] } else { white_if(is_inside) }
        });
    }
}

#[test]
fn depth_bias_counts_in_the_unit_that_is_asked_for_and_an_outline_takes_its_polygons_slope() {
    use vk::DepthBiasRepresentationEXT as Unit;
    let cases = [
        (Unit::FLOAT, 0.125, 0.0, vk::PolygonMode::FILL, 0.125),
        (Unit::LEAST_REPRESENTABLE_VALUE_FORCE_UNORM, 4096.0, 0.0, vk::PolygonMode::FILL, 1.0 / 4096.0),
        (Unit::FLOAT, 0.0, 2.0, vk::PolygonMode::LINE, 2.0 / 512.0),
    ];
    for ((unit, constant, slope, mode, bias), is_exact) in
        cases.into_iter().flat_map(|case| [(case, true), (case, false)])
    {
        let depths = on_every_tier_with(
            || extensions(&[vk::EXT_DEPTH_BIAS_CONTROL_NAME]),
            |gpu| {
                let info = vk::DepthBiasRepresentationInfoEXT::default()
                    .depth_bias_representation(unit)
                    .depth_bias_exact(is_exact);
                let mut canvas = Canvas::with_depth(gpu, vk::Format::D32_SFLOAT);
                canvas.state = canvas.state.depth(vk::CompareOp::ALWAYS);
                let raster = canvas.state.raster.depth_bias_enable(true).depth_bias_constant_factor(constant);
                canvas.state.raster = raster.depth_bias_slope_factor(slope).polygon_mode(mode);
                canvas.state.raster.p_next = (&raw const info).cast();
                let corners =
                    [(0.0, 0.5), (128.0, 0.5), (0.0, 64.5)].map(|(x, y)| at(x, y).depth(0.25 + (y - 0.5) / 512.0));
                canvas.draw(&corners).aspect::<f32>(vk::ImageAspectFlags::DEPTH)
            },
        );
        assert_eq!(depths[40], 0.25 + bias, "{unit:?}");
    }
}

#[test]
fn a_test_passes_where_the_pass_lacks_its_attachment_and_several_draws_know_their_index() {
    let options = || extensions(&[vk::EXT_DYNAMIC_RENDERING_UNUSED_ATTACHMENTS_NAME, vk::EXT_MULTI_DRAW_NAME]);
    let pixels = on_every_tier_with(options, |gpu| {
        let with_depth =
            Canvas::with_depth(gpu, vk::Format::D32_SFLOAT).vertex("", "value = vec4(gl_DrawID + 1);").adding();
        let pipeline = gpu.graphics(&with_depth.state.depth(vk::CompareOp::NEVER));
        let draw = ash::ext::multi_draw::Device::new(&gpu.instance, &gpu.device).fp().cmd_draw_multi_ext;
        let draws = [vk::MultiDrawInfoEXT { first_vertex: 0, vertex_count: 6 }; 3];
        let canvas = Canvas::new(gpu);
        canvas
            .render_with(pipeline, &sheet(at), |commands| unsafe { draw(commands.handle, 3, draws.as_ptr(), 1, 0, 8) });
        canvas.colors()
    });
    expect(&pixels, |_, _| [6.0; 4]);
}
