//! The depth test and what feeds it.

use ash::vk::{self, CompareOp, Format, ImageAspectFlags as Aspect};

use super::canvas::*;
use super::reference::{Random, compare_ops, covers, passes};
use crate::gpu::{Binding, Gpu, Options};
use crate::record;
use crate::support::{on_every_tier, on_every_tier_with};

fn testing(gpu: &Gpu, format: Format, op: CompareOp) -> Canvas<'_> {
    let mut canvas = Canvas::with_depth(gpu, format).fragment("", "color = flat_value;");
    canvas.state = canvas.state.depth(op);
    canvas
}

fn level(depth: f32) -> [Vertex; 6] {
    sheet(|x, y| at(x, y).depth(depth))
}

#[test]
fn every_comparison_works_on_every_format() {
    let depth_at = |x: f32| 0.25 * (1.0 + (x / 60.0).floor());
    let steps =
        [0.0, 60.0, 120.0].map(|left| rectangle([left, 0.0, left + 60.0, 99.0], |x, y| at(x, y).depth(depth_at(left))));
    for format in [Format::D16_UNORM, Format::D32_SFLOAT, Format::D24_UNORM_S8_UINT, Format::D32_SFLOAT_S8_UINT] {
        let pictures = on_every_tier(|gpu| {
            let picture = |op| {
                let mut canvas = testing(gpu, format, CompareOp::ALWAYS);
                canvas.draw(&level(0.5).map(|it| it.value(BLANK)));
                canvas.state.depth_stencil.depth_compare_op = op;
                canvas.draw(steps.as_flattened()).colors()
            };
            compare_ops().flat_map(picture).collect()
        });
        for (op, pixels) in compare_ops().zip(pictures.chunks(WIDTH * HEIGHT)) {
            println!("{op:?} on {format:?}");
            expect(pixels, |x, _| white_if(passes(op, depth_at(x), 0.5)));
        }
    }
}

#[test]
fn the_nearest_triangle_wins_in_any_order() {
    let mut random = Random(7);
    let mut vertices = [random.triangles(40, 180.0, 0.5), random.triangles(600, 12.0, 0.5)].concat();
    for triangle in vertices.chunks_mut(3) {
        let depth = random.below(1.0, 1.0 / 1024.0);
        triangle.iter_mut().for_each(|it| *it = it.depth(depth).value([depth; 4]));
    }
    let pixels = on_every_tier(|gpu| testing(gpu, Format::D32_SFLOAT, CompareOp::LESS).draw(&vertices).colors());
    expect(&pixels, |x, y| {
        [vertices.chunks(3).filter(|it| covers(it, x, y)).map(|it| it[0].value[0]).reduce(f32::min).unwrap_or(0.0); 4]
    });
}

#[test]
fn a_second_pass_over_the_same_geometry_has_equal_depth() {
    let vertices = sheet(|x, y| at(x, y).depth((x + 2.0 * y) / 777.0).distant(1.0 + x / 99.0));
    let pixels = on_every_tier(|gpu| {
        let mut canvas = testing(gpu, Format::D32_SFLOAT, CompareOp::LESS);
        let fragment = canvas.state.fragment.take();
        canvas.state.blends[0].color_write_mask = vk::ColorComponentFlags::empty();
        canvas.draw(&vertices);
        canvas.state.blends[0].color_write_mask = vk::ColorComponentFlags::RGBA;
        canvas.state.fragment = fragment;
        canvas.state.depth_stencil.depth_compare_op = CompareOp::EQUAL;
        canvas.draw(&vertices).colors()
    });
    expect(&pixels, |_, _| WHITE);
}

#[test]
fn fixed_point_depth_is_rounded_to_nearest() {
    let vertices = sheet(|x, y| at(x, y).depth(x / 256.0));
    let depths = on_every_tier(|gpu| {
        testing(gpu, Format::D16_UNORM, CompareOp::LESS).draw(&vertices).aspect::<u16>(Aspect::DEPTH)
    });
    let depths: Vec<_> = depths.into_iter().map(|it| [f32::from(it)]).collect();
    expect_near(&depths, 0.51, |x, _| Some([x / 256.0 * 65535.0]));
}

#[test]
fn bias_adds_a_constant_and_a_slope_up_to_its_clamp() {
    // The slope is 1/1024 a pixel, and the resolution of depths from 0.5 to 1 is 2^-24.
    let vertices = sheet(|x, y| at(x, y).depth(0.5 + x / 1024.0));
    let cases = [(65536.0, 0.0, 0.0, 1.0 / 256.0), (0.0, -8.0, 0.0, -1.0 / 128.0), (65536.0, 64.0, 0.01, 0.01)];
    for (constant, slope, clamp, bias) in cases {
        let depths = on_every_tier(|gpu| {
            let mut canvas = testing(gpu, Format::D32_SFLOAT, CompareOp::LESS);
            let raster = canvas.state.raster.depth_bias_enable(true).depth_bias_clamp(clamp);
            canvas.state.raster = raster.depth_bias_constant_factor(constant).depth_bias_slope_factor(slope);
            canvas.draw(&vertices).aspect::<[f32; 1]>(Aspect::DEPTH)
        });
        expect_near(&depths, 1e-6, |x, _| Some([0.5 + x / 1024.0 + bias]));
    }
}

#[test]
fn the_bounds_test_looks_at_the_stored_depth() {
    let pixels = on_every_tier(|gpu| {
        let mut canvas = testing(gpu, Format::D32_SFLOAT, CompareOp::LESS);
        canvas.draw(&sheet(|x, y| at(x, y).depth(x / 256.0).value(BLANK)));
        let bounds = vk::PipelineDepthStencilStateCreateInfo::default().depth_bounds_test_enable(true);
        canvas.state.depth_stencil = bounds.min_depth_bounds(0.125).max_depth_bounds(0.5);
        canvas.draw(&level(0.9)).colors()
    });
    expect(&pixels, |x, _| white_if((32.0..128.0).contains(&x)));
}

#[test]
fn a_bound_includes_what_was_drawn_at_that_depth_however_it_was_rounded() {
    for (format, depth) in
        [Format::D16_UNORM, Format::D24_UNORM_S8_UINT].into_iter().flat_map(|it| [(it, 0.5), (it, 0.3)])
    {
        let pixels = on_every_tier(|gpu| {
            let mut canvas = testing(gpu, format, CompareOp::LESS);
            canvas.draw(&sheet(|x, y| at(x, y).depth(depth).value(BLANK)));
            let bounds = vk::PipelineDepthStencilStateCreateInfo::default().depth_bounds_test_enable(true);
            canvas.state.depth_stencil = bounds.min_depth_bounds(depth).max_depth_bounds(depth);
            canvas.draw(&level(0.9)).colors()
        });
        expect(&pixels, |_, _| WHITE);
    }
}

#[test]
fn a_shader_decides_depth_by_writing_it_or_by_discarding() {
    let depths = on_every_tier(|gpu| {
        let canvas = testing(gpu, Format::D32_SFLOAT, CompareOp::LESS);
        let canvas = canvas.fragment("", "color = value; if (gl_FragCoord.y < 31) discard;");
        canvas.draw(&level(0.25));
        let canvas = canvas.fragment("", "color = value; gl_FragDepth = gl_FragCoord.x / 256;");
        canvas.draw(&level(0.75)).aspect::<[f32; 1]>(Aspect::DEPTH)
    });
    expect_near(&depths, 1e-6, |x, y| Some([(x / 256.0).min(if y < 31.0 { 1.0 } else { 0.25 })]));
}

#[test]
fn hidden_fragments_have_side_effects_unless_tests_are_early() {
    for (layout, expected) in [("", WIDTH * HEIGHT), ("layout(early_fragment_tests) in;", (WIDTH - 100) * HEIGHT)] {
        let count = on_every_tier(|gpu| {
            let count = gpu.buffer(&[0u32]);
            let canvas = testing(gpu, Format::D32_SFLOAT, CompareOp::LESS);
            canvas.draw(&rectangle([0.0, 0.0, 100.0, 99.0], at));
            let declarations = format!("{layout} layout(binding = 0) buffer Count {{ uint count; }};");
            let mut canvas = canvas.fragment(&declarations, "color = value; atomicAdd(count, 1);");
            canvas.state.bindings = gpu.bindings(&[Binding::Storage(count)]);
            canvas.draw(&level(0.5));
            gpu.read::<u32>(count)
        });
        assert_eq!(count, [expected as u32]);
    }
}

#[test]
#[allow(unsafe_code)]
fn an_occlusion_query_counts_the_samples_that_pass() {
    let count = on_every_tier(|gpu| {
        let info = vk::QueryPoolCreateInfo::default().query_type(vk::QueryType::OCCLUSION).query_count(1);
        // SAFETY: the structure outlives the call.
        let pool = gpu.own(unsafe { gpu.device.create_query_pool(&info, None) }.unwrap());
        gpu.run(|commands| record!(commands.cmd_reset_query_pool(pool, 0, 1)));
        let vertices = [rectangle([0.0, 0.0, 100.0, 99.0], at), level(0.5)];
        testing(gpu, Format::D32_SFLOAT, CompareOp::LESS).render(vertices.as_flattened(), |commands| {
            commands.draw(0..6, 0..1);
            record!(commands.cmd_begin_query(pool, 0, vk::QueryControlFlags::PRECISE));
            commands.draw(6..12, 0..1);
            record!(commands.cmd_end_query(pool, 0));
        });
        let mut count = vec![0u32];
        // SAFETY: the query has ended, and the slice has room for its result.
        unsafe { gpu.device.get_query_pool_results(pool, 0, &mut count, vk::QueryResultFlags::WAIT) }.unwrap();
        count
    });
    assert_eq!(count, [((WIDTH - 100) * HEIGHT) as u32]);
}

#[test]
fn only_float_depth_leaves_the_unit_range_and_only_if_the_device_allows_it() {
    fn written<T: bytemuck::Pod>(gpu: &Gpu, format: Format) -> Vec<T> {
        let canvas = testing(gpu, format, CompareOp::ALWAYS).fragment("", "color = value; gl_FragDepth = 2.5;");
        canvas.draw(&level(0.5)).aspect(Aspect::DEPTH)
    }
    for (extensions, expected) in [(vec![], 1.0), (vec![vk::EXT_DEPTH_RANGE_UNRESTRICTED_NAME], 2.5f32)] {
        let options = || Options { extensions: extensions.clone(), ..Options::default() };
        let floats = on_every_tier_with(options, |gpu| written::<f32>(gpu, Format::D32_SFLOAT));
        expect(&floats, |_, _| expected);
        expect(&on_every_tier_with(options, |gpu| written::<u16>(gpu, Format::D16_UNORM)), |_, _| u16::MAX);
    }
}

#[test]
fn a_bias_of_one_separates_equal_depths_in_every_format() {
    for format in [Format::D16_UNORM, Format::D24_UNORM_S8_UINT, Format::D32_SFLOAT] {
        let ramp = |value| sheet(|x, y| at(x, y).depth(0.3 + x / 777.0).value(value));
        let pixels = on_every_tier(|gpu| {
            let mut canvas = testing(gpu, format, CompareOp::LESS);
            canvas.draw(&ramp(BLANK));
            canvas.state.raster = canvas.state.raster.depth_bias_enable(true).depth_bias_constant_factor(-1.0);
            canvas.draw(&ramp(WHITE)).colors()
        });
        expect(&pixels, |_, _| WHITE);
    }
}
