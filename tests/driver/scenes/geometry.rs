//! Geometry shaders.

use ash::vk::{self, PrimitiveTopology as Topology};

use super::canvas::*;
use crate::gpu::Binding;
use crate::support::on_every_tier;

/// Each point becomes a row of as many 4×4 squares as its red says, once for each of two invocations.
pub fn squares() -> String {
    format!(
        "layout(points, invocations = 2) in; layout(triangle_strip, max_vertices = 20) out;
        layout(location = 0) in vec4 given[]; {PAINT}
        void main() {{
            for (int square = 0; square < given[0].r; square++) {{
                for (int corner = 0; corner < 4; corner++) {{
                    vec2 pixels = vec2(6 * square + 4 * (corner & 1), 5 * gl_InvocationID + 4 * (corner >> 1));
                    gl_Position = gl_in[0].gl_Position + vec4(pixels / 128, 0, 0);
                    gl_PrimitiveID = 100 * gl_PrimitiveIDIn + square;
                    paint(vec4(gl_InvocationID));
                    EmitVertex();
                }}
                EndPrimitive();
            }}
        }}"
    )
}

#[test]
fn each_invocation_emits_its_own_number_of_strips_and_no_more_than_it_declared() {
    let points =
        Vec::from_iter((0..28).map(|i| at((i % 4 * 37) as f32, (i / 4 * 11) as f32).value([(i % 7) as f32; 4])));
    let pixels = on_every_tier(|gpu| {
        let canvas = Canvas::new(gpu).topology(Topology::POINT_LIST).geometry(&squares()).adding();
        canvas.fragment("", "color = vec4(gl_PrimitiveID, flat_value.x, 0, 1);").draw(&points).colors()
    });
    expect(&pixels, |x, y| {
        let ([column, row], [x, y]) = ([x as usize / 37, y as usize / 11], [x as usize % 37, y as usize % 11]);
        let (point, square, invocation) = (4 * row + column, x / 6, y / 5);
        let is_drawn = column < 4 && row < 7 && square < (point % 7).min(5) && x % 6 < 4 && invocation < 2 && y % 5 < 4;
        if is_drawn { [(100 * point + square) as f32, invocation as f32, 0.0, 1.0] } else { BLANK }
    });
}

#[test]
fn an_invocation_can_emit_1024_vertices() {
    let shader = "layout(points) in; layout(points, max_vertices = 199) out;
        void main() {
            for (int point = 0; point < 1024; point++) {
                gl_Position = gl_in[0].gl_Position + vec4(vec2(point % 32, point / 32) / 128, 0, 0);
                EmitVertex();
            }
        }";
    let pixels = on_every_tier(|gpu| {
        let mut canvas = Canvas::new(gpu).topology(Topology::POINT_LIST).geometry(shader).adding();
        // glslang's own limit is lower, so the count goes into the SPIR-V.
        const OUTPUT_VERTICES: u32 = 26;
        let spirv = &mut canvas.state.between[0].1.spirv;
        let mode = spirv.windows(2).position(|words| words == [OUTPUT_VERTICES, 199]).unwrap();
        spirv[mode + 1] = 1024;
        canvas.fragment("", "color = vec4(1);").draw(&[at(0.5, 0.5), at(32.5, 0.5)]).colors()
    });
    expect(&pixels, |x, y| white_if(x < 64.0 && y < 32.0));
}

#[test]
fn a_shader_sees_adjacent_vertices_in_the_order_of_the_specification() {
    let cases: [(_, _, u32, &[u32]); 4] = [
        (Topology::LINE_STRIP_WITH_ADJACENCY, "lines_adjacency", 5, &[0, 1, 2, 3, 1, 2, 3, 4]),
        (Topology::TRIANGLE_FAN, "triangles", 4, &[1, 2, 0, 2, 3, 0]),
        (Topology::TRIANGLE_STRIP_WITH_ADJACENCY, "triangles_adjacency", 6, &[0, 1, 2, 5, 4, 3]),
        (
            Topology::TRIANGLE_STRIP_WITH_ADJACENCY,
            "triangles_adjacency",
            10,
            &[0, 1, 2, 6, 4, 3, 2, 5, 6, 8, 4, 0, 4, 2, 6, 9, 8, 7],
        ),
    ];
    for (topology, input, count, expected) in cases {
        let source = format!(
            "layout({input}) in; layout(points, max_vertices = 1) out; layout(location = 0) in vec4 given[]; {PAINT}
            layout(binding = 0) buffer Seen {{ uint seen[]; }};
            void main() {{
                for (int i = 0; i < given.length(); i++) seen[gl_PrimitiveIDIn * given.length() + i] = uint(given[i].x);
                paint(vec4(0));
            }}"
        );
        let seen = on_every_tier(|gpu| {
            let (mut canvas, seen) =
                (Canvas::new(gpu).topology(topology).geometry(&source), gpu.buffer(&vec![99u32; expected.len()]));
            canvas.state.bindings = gpu.bindings(&[Binding::Storage(seen)]);
            canvas.draw(&Vec::from_iter((0..count).map(|index| at(0.0, 0.0).value([index as f32; 4]))));
            gpu.read::<u32>(seen)
        });
        assert_eq!(seen, expected, "{topology:?}");
    }
}

#[test]
fn a_shader_sends_primitives_to_layers() {
    let source = format!(
        "layout(triangles, invocations = 3) in; layout(triangle_strip, max_vertices = 3) out; {PAINT}
        void main() {{
            for (int i = 0; i < 3; i++) {{
                gl_Position = gl_in[i].gl_Position;
                gl_Layer = 2 - gl_InvocationID;
                paint(vec4(gl_InvocationID + 1));
                EmitVertex();
            }}
        }}"
    );
    let pixels = on_every_tier(|gpu| {
        let canvas = Canvas::of(gpu, &[canvas_info(vk::Format::R32_SFLOAT).array_layers(3)]).geometry(&source);
        canvas.fragment("", "color = flat_value;").draw(&sheet(at)).pixels::<f32>()
    });
    for (layer, expected) in pixels.chunks(WIDTH * HEIGHT).zip([3.0, 2.0, 1.0]) {
        expect(layer, |_, _| expected);
    }
}
