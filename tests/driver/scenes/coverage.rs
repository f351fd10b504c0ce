//! Which pixels a triangle covers, and in which order triangles land.

use ash::vk;

use super::canvas::*;
use super::reference::{Random, covers};
use crate::gpu::Attachment;
use crate::record;
use crate::support::on_every_tier;

#[test]
fn triangles_follow_the_top_left_rule() {
    // On the coarse grid many edges pass through centres. The fine one needs all eight sub-pixel bits.
    for (count, size, step) in [(300, 8.0, 0.5), (40, 120.0, 0.5), (300, 12.0, 1.0 / 256.0), (40, 200.0, 1.0 / 256.0)] {
        let vertices = Random(1).triangles(count, size, step);
        let pixels =
            on_every_tier(|gpu| Canvas::new(gpu).adding().fragment("", "color = flat_value;").draw(&vertices).colors());
        expect(&pixels, |x, y| [vertices.chunks(3).filter(|it| covers(it, x, y)).map(|it| it[0].value[0]).sum(); 4]);
    }
}

#[test]
fn the_last_triangle_wins() {
    let vertices = Random(2).triangles(5000, 10.0, 0.25);
    let pixels = on_every_tier(|gpu| {
        let canvas = Canvas::new(gpu).fragment("", "color = flat_value;");
        // One long draw, then many short ones.
        canvas.render(&vertices, |commands| {
            commands.draw(0..12000, 0..1);
            (4000..5000).for_each(|i| commands.draw(3 * i..3 * i + 3, 0..1));
        });
        canvas.colors()
    });
    expect(&pixels, |x, y| vertices.chunks(3).rfind(|it| covers(it, x, y)).map_or(BLANK, |it| it[0].value));
}

#[test]
fn a_mesh_in_perspective_covers_every_pixel_once() {
    for (cells, side) in [(70, 3.3), (6, 47.0), (4, 9000.0)] {
        let mut random = Random(3);
        let mut point = |i: u32| {
            let [x, y] =
                [i % (cells + 1), i / (cells + 1)].map(|it| (it as f32 - 1.3 + random.below(0.3, 1e-4)) * side);
            at(x, y).distant(0.5 + random.below(4.0, 1e-3))
        };
        let vertices: Vec<_> = (0..(cells + 1) * (cells + 1)).map(&mut point).collect();
        let corners = [0, 1, cells + 1, 1, cells + 2, cells + 1];
        let indices: Vec<_> = (0..cells * cells).flat_map(|cell| corners.map(|it| cell + cell / cells + it)).collect();
        let pixels = on_every_tier(|gpu| {
            let canvas = Canvas::new(gpu).adding().fragment("", "color = vec4(1);");
            canvas.render(&vertices, |commands| commands.draw_indexed(gpu.buffer(&indices), 0..1)).colors()
        });
        expect(&pixels, |_, _| WHITE);
    }
}

#[test]
fn triangles_without_area_or_place_draw_nothing() {
    let odd = |position| [at(0.0, 0.0), at(0.0, 50.0), Vertex { position, value: WHITE }];
    let vertices = [
        [at(0.5, 0.5), at(40.5, 40.5), at(80.5, 80.5)],
        [at(9.5, 9.5); 3],
        [at(-90.0, 0.0), at(-1.0, 0.0), at(-1.0, 70.0)],
        [at(0.0, 0.0), at(90.0, 0.0), at(0.0, 70.0)].map(|it| it.distant(-1.0)),
        odd([0.0; 4]),
    ];
    let pixels =
        on_every_tier(|gpu| Canvas::new(gpu).fragment("", "color = vec4(1);").draw(vertices.as_flattened()).colors());
    expect(&pixels, |_, _| BLANK);
}

#[test]
fn winding_decides_facing_and_culling() {
    use vk::CullModeFlags as Cull;
    let mut vertices = [rectangle([0.0, 0.0, 70.0, 99.0], at), rectangle([70.0, 0.0, 200.0, 99.0], at)];
    vertices[1].reverse();
    for front in [vk::FrontFace::CLOCKWISE, vk::FrontFace::COUNTER_CLOCKWISE] {
        for cull in [Cull::NONE, Cull::FRONT, Cull::BACK, Cull::FRONT_AND_BACK] {
            let pixels = on_every_tier(|gpu| {
                let mut canvas = Canvas::new(gpu).fragment("", "color = vec4(gl_FrontFacing ? 1 : 2);");
                canvas.state.raster = canvas.state.raster.front_face(front).cull_mode(cull);
                canvas.draw(vertices.as_flattened()).colors()
            });
            expect(&pixels, |x, _| {
                let is_front = (x < 70.0) == (front == vk::FrontFace::CLOCKWISE);
                let (face, shade) = if is_front { (Cull::FRONT, 1.0) } else { (Cull::BACK, 2.0) };
                if cull.contains(face) { BLANK } else { [shade; 4] }
            });
        }
    }
}

fn rect([left, top, right, bottom]: [f32; 4]) -> vk::Rect2D {
    let extent = vk::Extent2D { width: (right - left) as u32, height: (bottom - top) as u32 };
    vk::Rect2D { offset: vk::Offset2D { x: left as i32, y: top as i32 }, extent }
}

#[test]
fn clears_and_draws_stay_in_their_rectangles() {
    let (area, scissor, wiped) = ([3.0, 5.0, 141.0, 77.0], [13.0, 7.0, 130.0, 66.0], [61.0, 31.0, 135.0, 70.0]);
    let pixels = on_every_tier(|gpu| {
        let mut canvas = Canvas::new(gpu);
        let view = canvas.images[0].view;
        canvas.state.pass.area = rect(area);
        canvas.state.pass.colors[0] = Attachment::color(view, [2.0; 4]);
        canvas.render(&sheet(at), |commands| {
            record!(commands.cmd_set_scissor(0, &[rect(scissor)]));
            commands.draw(0..6, 0..1);
            let clear_value = Attachment::color(view, [3.0; 4]).clear.unwrap();
            let clear =
                vk::ClearAttachment { aspect_mask: vk::ImageAspectFlags::COLOR, color_attachment: 0, clear_value };
            record!(
                commands.cmd_clear_attachments(&[clear], &[vk::ClearRect::default().rect(rect(wiped)).layer_count(1)])
            );
        });
        canvas.colors()
    });
    let layers = [(wiped, 3.0), (scissor, 1.0), (area, 2.0)];
    expect(&pixels, |x, y| layers.iter().find(|(it, _)| within(*it, x, y)).map_or(BLANK, |&(_, shade)| [shade; 4]));
}

#[test]
fn a_flipped_viewport_maps_and_bounds_what_is_drawn() {
    let viewport = vk::Viewport { x: 11.0, y: 71.0, width: 128.0, height: -64.0, min_depth: 0.75, max_depth: 0.25 };
    let vertices =
        rectangle([-256.0, -256.0, 512.0, 512.0], |x, y| at(x, y).depth(0.25).value([x / 256.0, y / 256.0, 0.0, 0.0]));
    let pixels = on_every_tier(|gpu| {
        let canvas = Canvas::new(gpu).fragment("", "color = vec4(value.xy, gl_FragCoord.z, 1);");
        canvas.render(&vertices, |commands| {
            record!(commands.cmd_set_viewport(0, &[viewport]));
            commands.draw(0..6, 0..1);
        });
        canvas.colors()
    });
    expect_near(&pixels, 1e-5, |x, y| {
        Some(if within([11.0, 7.0, 139.0, 71.0], x, y) {
            [(x - 11.0) / 128.0, (71.0 - y) / 64.0, 0.625, 1.0]
        } else {
            BLANK
        })
    });
}
