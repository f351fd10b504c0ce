//! Tessellation shaders.

use super::canvas::*;
use crate::gpu::Gpu;
use crate::support::on_every_tier;

const AREA: [f32; 4] = [8.0, 4.0, 136.0, 68.0];

/// Two opposite corners become a quad, whose red and green are its u and v.
pub fn quad<'a>(gpu: &'a Gpu, modes: &str, levels: &str) -> Canvas<'a> {
    let control = format!(
        "layout(vertices = 2) out;
        void main() {{
            gl_out[gl_InvocationID].gl_Position = gl_in[gl_InvocationID].gl_Position;
            float levels[] = {{ {levels} }};
            gl_TessLevelOuter = float[](levels[0], levels[1], levels[2], levels[3]);
            gl_TessLevelInner = float[](levels[4], levels[5]);
        }}"
    );
    let evaluation = format!(
        "layout(quads, {modes}) in; {PAINT}
        void main() {{
            gl_Position = vec4(mix(gl_in[0].gl_Position.xy, gl_in[1].gl_Position.xy, gl_TessCoord.xy), 0, 1);
            paint(vec4(gl_TessCoord, 1));
        }}"
    );
    Canvas::new(gpu).tessellation(2, &control, &evaluation).adding()
}

pub fn corners() -> [Vertex; 2] {
    [at(AREA[0], AREA[1]), at(AREA[2], AREA[3])]
}

#[test]
fn a_patch_covers_each_of_its_pixels_once_at_any_levels() {
    let cases = [
        ("equal_spacing", "1, 1, 1, 1, 1, 1"),
        ("fractional_odd_spacing", "1, 2.5, 64, 7.1, 1, 9.9"),
        ("fractional_even_spacing", "64, 3, 5, 9, 64, 64"),
    ];
    for (spacing, levels) in cases {
        let pixels = on_every_tier(|gpu| quad(gpu, spacing, levels).draw(&corners()).colors());
        expect_near(&pixels, 1e-3, |x, y| {
            Some(if within(AREA, x, y) { [(x - 8.0) / 128.0, (y - 4.0) / 64.0, 0.0, 1.0] } else { BLANK })
        });
    }
}

#[test]
fn an_outer_level_of_zero_discards_the_patch_and_the_winding_decides_the_face() {
    for (modes, levels, is_drawn) in
        [("cw", "2, 2, 0, 2, 2, 2", false), ("cw", "2, 2, 2, 2, 0, 2", true), ("ccw", "2, 2, 2, 2, 2, 2", false)]
    {
        let pixels = on_every_tier(|gpu| {
            let mut canvas = quad(gpu, modes, levels).fragment("", "color = vec4(1);");
            canvas.state.raster.cull_mode = ash::vk::CullModeFlags::FRONT;
            canvas.draw(&corners()).colors()
        });
        expect(&pixels, |x, y| white_if(is_drawn && within(AREA, x, y)));
    }
}

#[test]
fn control_invocations_read_each_others_outputs_after_a_barrier() {
    // Several patches share a vector, or one takes several.
    for size in [3, 32] {
        let control = format!(
            "layout(vertices = {size}) out;
            layout(location = 0) in vec4 given[]; layout(location = 0) out float own[]; layout(location = 1) patch out vec2 sums;
            void main() {{
                own[gl_InvocationID] = given[gl_InvocationID % gl_PatchVerticesIn].x + gl_InvocationID;
                gl_out[gl_InvocationID].gl_Position = gl_in[0].gl_Position;
                barrier();
                if (gl_InvocationID == 0) {{
                    sums = vec2(0, gl_PrimitiveID);
                    for (int i = 0; i < {size}; i++) sums.x += own[i];
                    gl_TessLevelOuter[0] = gl_TessLevelOuter[1] = 1;
                }}
            }}"
        );
        let evaluation = format!(
            "layout(isolines, point_mode) in;
            layout(location = 0) in float own[]; layout(location = 1) patch in vec2 sums; {PAINT}
            void main() {{
                gl_Position = gl_in[0].gl_Position + vec4(0, gl_TessCoord.x / 128, 0, 0);
                gl_PointSize = 1;
                paint(vec4(sums, own[gl_PatchVerticesIn - 1], gl_PrimitiveID));
            }}"
        );
        let patches = Vec::from_iter((0..100).map(|patch| at(patch as f32 + 0.5, 0.5).value([patch as f32; 4])));
        let pixels = on_every_tier(|gpu| {
            let canvas = Canvas::new(gpu).tessellation(1, &control, &evaluation);
            canvas.fragment("", "color = flat_value;").draw(&patches).colors()
        });
        expect(&pixels, |x, y| {
            let (patch, size) = (x.floor(), size as f32);
            let sum = size * patch + size * (size - 1.0) / 2.0;
            if x < 100.0 && y < 2.0 { [sum, patch, patch + size - 1.0, patch] } else { BLANK }
        });
    }
}

#[test]
fn dynamic_indices_reach_the_right_member_of_outputs_of_mixed_types() {
    let block = "Shared { Item items[2]; } shared_items; ";
    let item = "struct Item { int tag; float weights[2]; };";
    let control = format!(
        "layout(vertices = 4) out; {item} layout(location = 0) patch out {block}
        void main() {{
            gl_out[gl_InvocationID].gl_Position = gl_in[0].gl_Position;
            shared_items.items[gl_InvocationID / 2].weights[gl_InvocationID % 2] = 0.5 + gl_InvocationID;
            if (gl_InvocationID < 2) shared_items.items[gl_InvocationID].tag = 10 + gl_InvocationID;
            gl_TessLevelOuter[0] = gl_TessLevelOuter[1] = 1;
        }}"
    );
    let evaluation = format!(
        "layout(isolines, point_mode) in; {item} layout(location = 0) patch in {block} {PAINT}
        void main() {{
            int at = int(gl_TessCoord.x);
            gl_Position = gl_in[0].gl_Position + vec4(at / 128.0, 0, 0, 0);
            gl_PointSize = 1;
            Item own[2] = shared_items.items;
            own[at].weights[at] += 100;
            paint(vec4(shared_items.items[at].weights[1 - at], own[at].weights[at], own[at].tag, 1));
        }}"
    );
    let pixels = on_every_tier(|gpu| {
        let canvas = Canvas::new(gpu).tessellation(1, &control, &evaluation);
        canvas.fragment("", "color = flat_value;").draw(&[at(0.5, 0.5)]).colors()
    });
    assert_eq!(pixels[..3], [[1.5, 100.5, 10.0, 1.0], [2.5, 103.5, 11.0, 1.0], BLANK]);
}
