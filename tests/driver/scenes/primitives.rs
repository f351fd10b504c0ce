//! From vertices to primitives: topologies, indices, instances, points, lines and polygon modes.

use ash::vk::{self, PrimitiveTopology as Topology};

use super::canvas::*;
use super::reference::{Random, covers};
use crate::record;
use crate::support::on_every_tier;

/// Scattered vertices, each with its index plus one as its value.
fn scatter(count: usize) -> Vec<Vertex> {
    let mut random = Random(6);
    (1..=count).map(|i| at(random.below(160.0, 0.25), random.below(90.0, 0.25)).value([i as f32; 4])).collect()
}

/// The triangles of one run of indices, with the provoking vertex first.
fn assemble(topology: Topology, run: &[u32]) -> Vec<[u32; 3]> {
    let positions: Vec<_> = match topology {
        Topology::TRIANGLE_STRIP => (2..run.len()).map(|i| [i - 2, i - 1 + i % 2, i - i % 2]).collect(),
        Topology::TRIANGLE_FAN => (2..run.len()).map(|i| [i - 1, i, 0]).collect(),
        _ => (0..run.len() / 3).map(|i| [3 * i, 3 * i + 1, 3 * i + 2]).collect(),
    };
    positions.into_iter().map(|triangle| triangle.map(|i| run[i])).collect()
}

const SIGNED_BY_FACE: &str = "color = gl_FrontFacing ? flat_value : -flat_value;";

#[track_caller]
fn expect_triangles(pixels: &[[f32; 4]], vertices: &[Vertex], triangles: &[[u32; 3]]) {
    let triangles: Vec<_> = triangles.iter().map(|triangle| triangle.map(|i| vertices[i as usize])).collect();
    let signed = |triangle: &[Vertex; 3]| {
        let [a, b, c] = triangle.map(Vertex::pixel);
        let clockwise = (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0]);
        if clockwise { -triangle[0].value[0] } else { triangle[0].value[0] }
    };
    expect(pixels, |x, y| [triangles.iter().filter(|it| covers(*it, x, y)).map(signed).sum(); 4]);
}

#[test]
fn lists_strips_and_fans_keep_their_winding_and_provoking_vertex() {
    let vertices = scatter(41);
    for topology in [Topology::TRIANGLE_LIST, Topology::TRIANGLE_STRIP, Topology::TRIANGLE_FAN] {
        let pixels = on_every_tier(|gpu| {
            let canvas = Canvas::new(gpu).adding().topology(topology).fragment("", SIGNED_BY_FACE);
            canvas.render(&vertices, |commands| commands.draw(3..41, 0..1)).colors()
        });
        expect_triangles(&pixels, &vertices, &assemble(topology, &Vec::from_iter(3..41)));
    }
}

#[test]
fn a_restart_index_ends_a_strip_or_a_fan() {
    const END: u32 = u32::MAX;
    let vertices = scatter(12);
    let indices = [9, 0, 1, 2, 3, 4, END, END, 5, 6, END, 7, 2, 8, 9, END, 3, 1, 6];
    for topology in [Topology::TRIANGLE_STRIP, Topology::TRIANGLE_FAN] {
        for index_type in [vk::IndexType::UINT16, vk::IndexType::UINT32] {
            let pixels = on_every_tier(|gpu| {
                let narrow = index_type == vk::IndexType::UINT16;
                let buffer = if narrow { gpu.buffer(&indices.map(|it| it as u16)) } else { gpu.buffer(&indices) };
                let mut canvas = Canvas::new(gpu).adding().topology(topology).fragment("", SIGNED_BY_FACE);
                canvas.state.assembly.primitive_restart_enable = vk::TRUE;
                canvas.render(&vertices, |commands| {
                    record!(commands.cmd_bind_index_buffer(buffer.handle, 0, index_type));
                    record!(commands.cmd_draw_indexed(indices.len() as u32 - 1, 1, 1, 2, 0));
                });
                canvas.colors()
            });
            let triangles: Vec<_> =
                indices[1..].split(|&it| it == END).flat_map(|run| assemble(topology, run)).collect();
            expect_triangles(&pixels, &vertices[2..], &triangles);
        }
    }
}

#[test]
fn a_long_strip_is_whole_across_batches() {
    let vertices: Vec<_> = (0..10_000).map(|i| at((i / 2) as f32 / 32.0, (i % 2) as f32 * 4.0)).collect();
    let pixels = on_every_tier(|gpu| {
        let mut canvas = Canvas::new(gpu).adding().topology(Topology::TRIANGLE_STRIP).fragment("", "color = vec4(1);");
        canvas.state.raster.cull_mode = vk::CullModeFlags::BACK;
        canvas.draw(&vertices).colors()
    });
    expect(&pixels, |_, y| white_if(y < 4.0));
}

#[test]
fn instances_get_their_index_and_their_attributes() {
    let shifts: Vec<_> = (0..40).map(|i| i as f32 * 4.0 / 128.0).collect();
    let command = vk::DrawIndirectCommand { vertex_count: 6, instance_count: 30, first_vertex: 6, first_instance: 5 };
    let pixels = on_every_tier(|gpu| {
        let body =
            "gl_Position.x += shift; value = vec4(gl_InstanceIndex, gl_BaseInstance, gl_BaseVertex, gl_VertexIndex);";
        let mut canvas =
            Canvas::new(gpu).vertex("layout(location = 2) in float shift;", body).fragment("", "color = flat_value;");
        canvas.state = canvas.state.vertex_buffer(vk::VertexInputRate::INSTANCE, 4, &[(vk::Format::R32_SFLOAT, 0)]);
        let words = [command.vertex_count, command.instance_count, command.first_vertex, command.first_instance];
        let (shifts, indirect) = (gpu.buffer(&shifts), gpu.buffer(&words));
        let column = [at(0.0, 0.0), at(4.0, 0.0), at(0.0, 1e4)];
        canvas.render([column; 4].as_flattened(), |commands| {
            record!(commands.cmd_bind_vertex_buffers(1, &[shifts.handle], &[0]));
            record!(commands.cmd_draw_indirect(indirect.handle, 0, 1, 16));
        });
        canvas.colors()
    });
    expect(&pixels, |x, _| if (20.0..140.0).contains(&x) { [(x / 4.0).floor(), 5.0, 6.0, 9.0] } else { BLANK });
}

#[test]
fn thousands_of_small_instances_keep_their_order_and_start_their_ids_anew() {
    const COUNT: u32 = 5000;
    // Instances come back to the same cell of 4×4 pixels.
    let body = "gl_Position.xy += vec2(gl_InstanceIndex % 37, gl_InstanceIndex / 37 % 20) * 4 / 128;
        value = vec4(gl_InstanceIndex);";
    let pixels = on_every_tier(|gpu| {
        let canvas =
            Canvas::new(gpu).vertex("", body).fragment("", "color = vec4(flat_value.x, gl_PrimitiveID, 0, 1);");
        let halves = [rectangle([0.0, 0.0, 4.0, 2.0], at), rectangle([0.0, 2.0, 4.0, 4.0], at)];
        canvas.render(halves.as_flattened(), |commands| commands.draw(0..12, 3..COUNT)).colors()
    });
    expect(&pixels, |x, y| {
        let last = (3..COUNT).rfind(|index| [index % 37, index / 37 % 20] == [x as u32 / 4, y as u32 / 4]);
        let id = (y % 4.0 / 2.0).floor() * 2.0 + f32::from(x % 4.0 < y % 2.0 * 2.0);
        last.map_or(BLANK, |index| [index as f32, id, 0.0, 1.0])
    });
}

#[test]
fn points_of_any_size_and_place_follow_the_top_left_rule() {
    let mut random = Random(11);
    let points = Vec::from_iter((0..600).map(|index| {
        let size = 1.0 + random.below(if index % 20 == 0 { 90.0 } else { 12.0 }, 0.5);
        (random.below(160.0, 0.25), random.below(90.0, 0.25), size)
    }));
    let vertices = Vec::from_iter(points.iter().map(|&(x, y, size)| at(x, y).value([size; 4])));
    let pixels = on_every_tier(|gpu| {
        let canvas = Canvas::new(gpu).adding().topology(Topology::POINT_LIST).vertex("", "gl_PointSize = value.x;");
        canvas.fragment("", "color = flat_value;").draw(&vertices).colors()
    });
    expect(&pixels, |x, y| {
        let hits =
            points.iter().filter(|(px, py, size)| within([-size, -size, *size, *size], 2.0 * (x - px), 2.0 * (y - py)));
        [hits.map(|point| point.2).sum(); 4]
    });
}

#[test]
fn points_are_squares_with_their_own_coordinates() {
    let points = [(10.5, 10.5, 1.0), (30.0, 20.0, 4.0), (64.25, 63.75, 9.0), (148.0, 40.0, 32.0), (1.0, 60.0, 6.0)];
    let vertices = points.map(|(x, y, size)| at(x, y).value([size; 4]));
    let pixels = on_every_tier(|gpu| {
        Canvas::new(gpu)
            .topology(Topology::POINT_LIST)
            .vertex("", "gl_PointSize = value.x;")
            .fragment("", "color = vec4(gl_PointCoord, value.x, gl_FrontFacing);")
            .draw(&vertices)
            .colors()
    });
    expect_near(&pixels, 1e-4, |x, y| {
        let mut hits = points.iter().map(|(px, py, size)| [(x - px) / size + 0.5, (y - py) / size + 0.5, *size, 1.0]);
        Some(hits.find(|&[s, t, ..]| within([0.0, 0.0, 1.0, 1.0], s, t)).unwrap_or(BLANK))
    });
}

#[test]
fn lines_interpolate_along_their_length_and_have_a_width() {
    let ends = [(10.0, 20.5, 0.0), (138.0, 20.5, 1.0), (70.5, 74.0, 0.0), (70.5, 42.0, 1.0)];
    let vertices = ends.map(|(x, y, t)| at(x, y).distant(1.0 + t).value([t, 1.0, 1.0, 1.0]));
    for width in [1.0, 3.0] {
        let pixels = on_every_tier(|gpu| {
            let mut canvas = Canvas::new(gpu).adding().topology(Topology::LINE_LIST);
            canvas.state.raster.line_width = width;
            canvas.draw(&vertices).colors()
        });
        let along = |t: f32| [t / (2.0 - t), 1.0, 1.0, 1.0];
        expect_near(&pixels, 1e-3, |x, y| match width / 2.0 {
            half if within([10.0, 20.5 - half, 138.0, 20.5 + half], x, y) => Some(along((x - 10.0) / 128.0)),
            half if within([70.5 - half, 42.0, 70.5 + half, 74.0], x, y) => Some(along((74.0 - y) / 32.0)),
            _ => Some(BLANK),
        });
    }
}

#[test]
fn a_line_strip_stays_near_its_path_and_has_no_gap() {
    let height = |x: f32| if x < 70.0 { 10.2 + (x - 6.0) * 0.75 } else { 58.2 - (x - 70.0) * 0.25 };
    let vertices = [6.0, 70.0, 140.0].map(|x| at(x, height(x)));
    let pixels = on_every_tier(|gpu| {
        Canvas::new(gpu).topology(Topology::LINE_STRIP).fragment("", "color = vec4(1);").draw(&vertices).colors()
    });
    expect_near(&pixels, 0.0, |x, y| match (y - height(x)).abs() {
        distance if distance > 0.8 || !(5.0..141.0).contains(&x) => Some(BLANK),
        distance if distance < 0.45 && (7.0..139.0).contains(&x) => Some(WHITE),
        _ => None,
    });
}

#[test]
fn clipping_adds_no_points_to_a_polygon() {
    let pixels = on_every_tier(|gpu| {
        let mut canvas = Canvas::new(gpu).fragment("", "color = vec4(1);");
        canvas.state.raster.polygon_mode = vk::PolygonMode::POINT;
        canvas.draw(&[at(10.5, 10.5), at(900.0, 20.0), at(30.5, 50.5).depth(-1.0)]).colors()
    });
    expect(&pixels, |x, y| white_if([x, y] == [10.5; 2]));
}

#[test]
fn polygon_modes_draw_edges_or_corners_of_the_faces_that_are_not_culled() {
    let corners = [(10.5, 10.5), (10.5, 70.5), (70.5, 70.5)];
    let vertices = [corners.map(|(x, y)| at(x, y)), corners.map(|(x, y)| at(150.0 - x, y))];
    let draw = |mode| {
        on_every_tier(|gpu| {
            let mut canvas = Canvas::new(gpu).fragment("", "color = vec4(1);");
            canvas.state.raster = canvas.state.raster.polygon_mode(mode).cull_mode(vk::CullModeFlags::BACK);
            canvas.draw(vertices.as_flattened()).colors()
        })
    };
    expect(&draw(vk::PolygonMode::POINT), |x, y| white_if(corners.contains(&(x, y))));
    expect_near(&draw(vk::PolygonMode::LINE), 0.0, |x, y| {
        let on_edge = within([10.0, 10.0, 71.0, 71.0], x, y) && (x == 10.5 || y == 70.5 || x == y);
        (!corners.contains(&(x, y))).then_some(white_if(on_edge))
    });
}

#[test]
fn rasterizer_discard_draws_nothing() {
    let pixels = on_every_tier(|gpu| {
        let mut canvas = Canvas::new(gpu);
        canvas.state.dynamic.push(vk::DynamicState::RASTERIZER_DISCARD_ENABLE);
        canvas.render(&sheet(at), |commands| {
            record!(commands.cmd_set_rasterizer_discard_enable(true));
            commands.draw(0..6, 0..1);
        });
        canvas.colors()
    });
    expect(&pixels, |_, _| BLANK);
}
