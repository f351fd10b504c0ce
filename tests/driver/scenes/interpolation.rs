//! What a fragment shader receives: varyings, its coordinates and derivatives.

use super::canvas::*;
use super::reference::{Random, covers, mix, perspective, weights};
use crate::gpu::Binding;
use crate::support::on_every_tier;

fn slanted() -> [Vertex; 3] {
    [
        at(2.0, 1.0).depth(0.125).value([1.0, 0.0, 0.0, -3.0]),
        at(250.0, 9.0).depth(0.5).distant(4.0).value([0.0, 1.0, 0.0, 5.0]),
        at(7.0, 200.0).depth(1.0).distant(0.5).value([0.0, 0.0, 1.0, 2.0]),
    ]
}

/// Shades `vertices` with `body`, and checks each pixel against a function of the last triangle that covers it.
#[track_caller]
fn check(vertices: &[Vertex], body: &str, tolerance: f32, expected: impl Fn(&[Vertex], f32, f32) -> [f32; 4]) {
    let pixels = on_every_tier(|gpu| Canvas::new(gpu).fragment("", body).draw(vertices).colors());
    expect_near(&pixels, tolerance, |x, y| {
        Some(vertices.chunks(3).rfind(|it| covers(it, x, y)).map_or(BLANK, |triangle| expected(triangle, x, y)))
    });
}

/// Small triangles, so that one vector holds quads of several.
fn confetti() -> Vec<Vertex> {
    let mut random = Random(4);
    let vertices = random.triangles(600, 8.0, 0.5).into_iter();
    let vertex = |it: Vertex| it.distant(random.below(2.0, 1.0) + 1.0).value([0; 4].map(|_| random.below(1.0, 0.01)));
    vertices.map(vertex).collect()
}

#[test]
fn varyings_are_perspective_correct() {
    check(&slanted(), "color = value;", 1e-4, |triangle, x, y| perspective(triangle, x, y).0);
    check(&confetti(), "color = value;", 1e-3, |triangle, x, y| perspective(triangle, x, y).0);
}

#[test]
fn noperspective_varyings_are_linear_on_the_screen() {
    check(&slanted(), "color = screen_value;", 1e-4, |triangle, x, y| mix(triangle, weights(triangle, x, y)));
}

#[test]
fn flat_varyings_come_from_the_first_vertex() {
    check(&confetti(), "color = flat_value;", 0.0, |triangle, _, _| triangle[0].value);
}

#[test]
fn clipping_keeps_flat_and_noperspective_varyings() {
    let mut triangle = slanted();
    triangle[0] = triangle[0].depth(-0.05);
    let pixels = on_every_tier(|gpu| {
        Canvas::new(gpu).fragment("", "color = vec4(screen_value.xyz, flat_value.w);").draw(&triangle).colors()
    });
    expect_near(&pixels, 1e-3, |x, y| {
        let [a, b, c] = weights(&triangle, x, y).map(|it| it as f32);
        (a.min(b).min(c) > 0.01 && -0.05 * a + 0.5 * b + c > 0.01).then_some([a, b, c, -3.0])
    });
}

#[test]
fn the_fragment_coordinate_holds_the_centre_the_depth_and_one_over_w() {
    check(&slanted(), "color = gl_FragCoord;", 1e-5, |triangle, x, y| {
        let [a, b, c] = weights(triangle, x, y);
        [x, y, (0.125 * a + 0.5 * b + c) as f32, perspective(triangle, x, y).1]
    });
}

#[test]
fn fine_derivatives_are_differences_within_a_quad_even_at_edges() {
    let body = "color = vec4(dFdxFine(value.w), dFdyFine(value.w), dFdxFine(gl_FragCoord.x * gl_FragCoord.y), 1);";
    check(&slanted(), body, 1e-4, |triangle, x, y| {
        let value = |x, y| perspective(triangle, x, y).0[3];
        let [left, top] = [x, y].map(|it| (it / 2.0).floor() * 2.0 + 0.5);
        [value(left + 1.0, y) - value(left, y), value(x, top + 1.0) - value(x, top), y, 1.0]
    });
}

#[test]
fn tiny_triangles_have_the_derivatives_of_their_own_planes() {
    check(&confetti(), "color = vec4(dFdx(screen_value.xy), dFdy(screen_value.xy));", 1e-3, |triangle, x, y| {
        let [here, right, below] =
            [(x, y), (x + 1.0, y), (x, y + 1.0)].map(|(x, y)| mix(triangle, weights(triangle, x, y)));
        [right[0] - here[0], right[1] - here[1], below[0] - here[0], below[1] - here[1]]
    });
}

#[test]
fn helper_lanes_and_discarded_fragments_store_nothing() {
    let vertices = Random(5).triangles(200, 10.0, 0.5);
    let counts = on_every_tier(|gpu| {
        let counts = gpu.buffer(&vec![0u32; WIDTH * HEIGHT]);
        let body = format!(
            "color = dFdx(value);
            ivec2 pixel = ivec2(gl_FragCoord.xy);
            if (pixel.x % 3 == 0) discard;
            atomicAdd(counts[pixel.y * {WIDTH} + pixel.x], 1);"
        );
        let mut canvas = Canvas::new(gpu).fragment("layout(binding = 0) buffer Counts { uint counts[]; };", &body);
        canvas.state.bindings = gpu.bindings(&[Binding::Storage(counts)]);
        canvas.draw(&vertices);
        gpu.read::<u32>(counts)
    });
    expect(&counts, |x, y| vertices.chunks(3).filter(|it| x % 3.0 > 1.0 && covers(it, x, y)).count() as u32);
}

#[test]
fn all_varying_components_arrive() {
    let pixels = on_every_tier(|gpu| {
        Canvas::new(gpu)
            .vertex("layout(location = 3) out vec4 many[27];", "for (int i = 0; i < 27; i++) many[i] = value + i;")
            .fragment("layout(location = 3) in vec4 many[27];", "color = many[int(gl_FragCoord.x) % 27];")
            .draw(&sheet(|x, y| at(x, y).value([x, y, 0.0, 0.5])))
            .colors()
    });
    expect_near(&pixels, 1e-3, |x, y| Some([x, y, 0.0, 0.5].map(|it| it + (x % 27.0).floor())));
}
