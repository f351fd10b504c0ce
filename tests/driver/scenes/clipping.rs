//! The view volume, and clip and cull distances.

use ash::vk;

use super::canvas::*;
use crate::support::on_every_tier;

/// A sheet that leaves the depth range at x = 32 and x = 96.
fn ramp() -> [Vertex; 6] {
    sheet(|x, y| at(x, y).depth((x - 32.0) / 64.0).value([x, y, 0.0, 1.0]))
}

#[test]
fn the_near_and_far_planes_cut_triangles() {
    let pixels = on_every_tier(|gpu| Canvas::new(gpu).adding().draw(&ramp()).colors());
    expect_near(&pixels, 0.01, |x, y| Some(if (32.0..96.0).contains(&x) { [x, y, 0.0, 1.0] } else { BLANK }));
}

#[test]
fn depth_clamp_replaces_the_near_and_far_planes() {
    let depths = on_every_tier(|gpu| {
        let mut canvas = Canvas::with_depth(gpu, vk::Format::D32_SFLOAT);
        canvas.state = canvas.state.depth(vk::CompareOp::ALWAYS);
        canvas.draw(&sheet(|x, y| at(x, y).depth(0.5)));
        canvas.state.raster.depth_clamp_enable = vk::TRUE;
        canvas.draw(&ramp()).aspect::<[f32; 1]>(vk::ImageAspectFlags::DEPTH)
    });
    expect_near(&depths, 1e-5, |x, _| Some([((x - 32.0) / 64.0).clamp(0.0, 1.0)]));
}

#[test]
fn a_ceiling_that_passes_behind_the_eye_ends_at_its_far_edge() {
    // The plane y = -1 in eye space, from 3 behind the eye to 2 before it, with the near plane at 0.25.
    let corner = |x: f32, w: f32| Vertex { position: [x, -1.0, (w - 0.25) / 2.0, w], value: [x, w, 0.0, 1.0] };
    let pixels =
        on_every_tier(|gpu| Canvas::new(gpu).adding().draw(&rectangle([-9.0, -3.0, 9.0, 2.0], corner)).colors());
    expect_near(&pixels, 1e-3, |x, y| {
        let w = 1.0 / (1.0 - y / 128.0);
        Some(if y < 64.0 { [(x / 128.0 - 1.0) * w, w, 0.0, 1.0] } else { BLANK })
    });
}

#[test]
fn a_vast_triangle_keeps_its_edge() {
    let vertices = [at(40.0, -1e6), at(40.0, 1e6), at(3e6, 0.0)];
    let pixels =
        on_every_tier(|gpu| Canvas::new(gpu).adding().fragment("", "color = vec4(1);").draw(&vertices).colors());
    expect(&pixels, |x, _| white_if(x > 40.0));
}

#[test]
fn clip_distances_cut_and_reach_the_fragment_shader() {
    let distances = |x: f32, y: f32| [x - 20.0, 60.0 - y, 150.25 - x - y, 1.0];
    let pixels = on_every_tier(|gpu| {
        Canvas::new(gpu)
            .adding()
            .vertex("out float gl_ClipDistance[3];", "for (int i = 0; i < 3; i++) gl_ClipDistance[i] = value[i];")
            .fragment("in float gl_ClipDistance[3];", "color = vec4(value.xy, gl_ClipDistance[2], 1);")
            .draw(&sheet(|x, y| at(x, y).value(distances(x, y))))
            .colors()
    });
    expect_near(&pixels, 0.01, |x, y| {
        Some(Some(distances(x, y)).filter(|it| it.iter().all(|&d| d > 0.0)).unwrap_or(BLANK))
    });
}

#[test]
fn distances_count_in_a_shader_that_does_not_declare_their_capability() {
    let source = |built_in: &str| {
        format!(
            r#"OpCapability Shader
            OpMemoryModel Logical GLSL450
            OpEntryPoint Vertex %main "main" %position %value %clip_position %distances
            OpDecorate %position Location 0
            OpDecorate %value Location 1
            OpDecorate %clip_position BuiltIn Position
            OpDecorate %distances BuiltIn {built_in}
            %void = OpTypeVoid
            %function = OpTypeFunction %void
            %float = OpTypeFloat 32
            %uint = OpTypeInt 32 0
            %one = OpConstant %uint 1
            %vec4 = OpTypeVector %float 4
            %array = OpTypeArray %float %one
            %in = OpTypePointer Input %vec4
            %out = OpTypePointer Output %vec4
            %out_array = OpTypePointer Output %array
            %position = OpVariable %in Input
            %value = OpVariable %in Input
            %clip_position = OpVariable %out Output
            %distances = OpVariable %out_array Output
            %main = OpFunction %void None %function
            %start = OpLabel
            OpCopyMemory %clip_position %position
            %values = OpLoad %vec4 %value
            %first = OpCompositeExtract %float %values 0
            %list = OpCompositeConstruct %array %first
            OpStore %distances %list
            OpReturn
            OpFunctionEnd"#
        )
    };
    let halves = [
        rectangle([0.0, 0.0, 50.0, 99.0], |x, y| at(x, y).value([-1.0; 4])),
        rectangle([50.0, 0.0, 200.0, 99.0], |x, y| at(x, y).value([1.0; 4])),
    ];
    for built_in in ["ClipDistance", "CullDistance"] {
        let pixels = on_every_tier(|gpu| {
            let mut canvas = Canvas::new(gpu).fragment("", "color = vec4(1);");
            canvas.state.vertex = crate::support::assemble("1.0", &source(built_in));
            canvas.draw(halves.as_flattened()).colors()
        });
        expect(&pixels, |x, _| white_if(x > 50.0));
    }
}

#[test]
fn a_cull_distance_drops_a_primitive_only_if_all_its_vertices_are_outside() {
    let vertices = [
        rectangle([0.0, 0.0, 50.0, 99.0], |x, y| at(x, y).value([1.0, -1.0, 0.0, 0.0])),
        rectangle([50.0, 0.0, 200.0, 99.0], |x, y| at(x, y).value([x - 100.0, 100.0 - x, 0.0, 0.0])),
    ];
    let pixels = on_every_tier(|gpu| {
        Canvas::new(gpu)
            .vertex("out float gl_CullDistance[2];", "gl_CullDistance[0] = value.x; gl_CullDistance[1] = value.y;")
            .fragment("", "color = vec4(1);")
            .draw(vertices.as_flattened())
            .colors()
    });
    expect(&pixels, |x, _| white_if(x > 50.0));
}

#[test]
fn lines_are_cut_and_points_are_dropped_outside_the_volume() {
    let line = [at(0.0, 10.5).depth(-0.5), at(128.0, 10.5).depth(1.5)];
    let points = [at(5.5, 20.5).depth(-0.1), at(7.5, 20.5).depth(0.5), at(9.5, 20.5).depth(1.1)];
    let pixels = on_every_tier(|gpu| {
        let canvas = Canvas::new(gpu).fragment("", "color = vec4(1);").topology(vk::PrimitiveTopology::LINE_LIST);
        canvas.draw(&line);
        canvas.topology(vk::PrimitiveTopology::POINT_LIST).draw(&points).colors()
    });
    expect(&pixels, |x, y| white_if(within([32.0, 10.0, 96.0, 11.0], x, y) || (x, y) == (7.5, 20.5)));
}
