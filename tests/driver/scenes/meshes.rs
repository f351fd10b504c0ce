//! Task and mesh shaders.

use ash::vk::{self, ShaderStageFlags as Stage};

use super::canvas::*;
use crate::gpu::{Gpu, Options, Pipeline};
use crate::support::{extensions, glsl, gpu_with, on_every_tier_with};

/// Row `r` gets `r + 1` squares.
const TASK: &str = "#extension GL_EXT_mesh_shader : require
    taskPayloadSharedEXT uint row;
    void main() {
        row = gl_WorkGroupID.x;
        EmitMeshTasksEXT(row + 1, 1, 1);
    }";

/// A square of 16 pixels, which is culled in column 2. Its vertices know the row, and its primitives the column.
const MESH: &str = "#extension GL_EXT_mesh_shader : require
    #extension GL_EXT_shader_explicit_arithmetic_types : require
    layout(local_size_x = 4) in;
    layout(triangles, max_vertices = 4, max_primitives = 2) out;
    taskPayloadSharedEXT uint row;
    layout(location = 0) out float of_vertex[];
    layout(location = 1) perprimitiveEXT out float16_t of_primitive[];
    void main() {
        uint i = gl_LocalInvocationIndex, column = gl_WorkGroupID.x;
        SetMeshOutputsEXT(4, 2);
        gl_MeshVerticesEXT[i].gl_Position = vec4(vec2(column + i % 2, row + i / 2) / 8 - 1, 0, 1);
        of_vertex[i] = row;
        if (i < 2) {
            gl_PrimitiveTriangleIndicesEXT[i] = uvec3(i, i + 1, i + 2);
            gl_MeshPrimitivesEXT[i].gl_CullPrimitiveEXT = column == 2;
            of_primitive[i] = float16_t(column);
        }
    }";

const FRAGMENT: &str = "#extension GL_EXT_mesh_shader : require
    #extension GL_EXT_shader_explicit_arithmetic_types : require
    layout(location = 0) in float of_vertex;
    layout(location = 1) perprimitiveEXT in float16_t of_primitive;
    layout(location = 0) out vec4 color;
    void main() { color = vec4(of_primitive, of_vertex, 0, 1); }";

fn options() -> Options<'static> {
    Options { binaries: true, ..extensions(&[vk::EXT_MESH_SHADER_NAME]) }
}

fn stairs(gpu: &Gpu) -> Canvas<'_> {
    let mut canvas = Canvas::new(gpu);
    (canvas.state.first_stage, canvas.state.vertex) = (Stage::MESH_EXT, glsl("mesh", MESH));
    canvas.state.between.push((Stage::TASK_EXT, glsl("task", TASK)));
    canvas.state.fragment = Some(glsl("frag", FRAGMENT));
    canvas
}

fn draw(canvas: &Canvas, pipeline: Pipeline) -> Vec<[f32; 4]> {
    let meshes = ash::ext::mesh_shader::Device::new(&canvas.gpu.instance, &canvas.gpu.device);
    canvas
        .render_with(pipeline, &[0u32], |commands| unsafe { meshes.cmd_draw_mesh_tasks(commands.handle, 5, 1, 1) })
        .colors()
}

fn expected(x: f32, y: f32) -> [f32; 4] {
    let [column, row] = [x, y].map(|pixel| (pixel / 16.0).floor());
    if row < 5.0 && column <= row && column != 2.0 { [column, row, 0.0, 1.0] } else { BLANK }
}

#[test]
fn tasks_launch_meshes_whose_primitives_have_outputs_of_their_own() {
    let pixels = on_every_tier_with(options, |gpu| {
        let canvas = stairs(gpu);
        draw(&canvas, gpu.graphics(&canvas.state))
    });
    expect(&pixels, expected);
}

#[test]
fn counts_are_those_of_the_first_invocation() {
    let task = TASK.replace("void main", "layout(local_size_x = 40) in; void main");
    let task = task.replace("row + 1,", "gl_LocalInvocationIndex == 0 ? row + 1 : 0,");
    let mesh = MESH.replace("(4, 2)", "(i == 0 ? 4 : 0, i == 0 ? 2 : 0)");
    let pixels = on_every_tier_with(options, |gpu| {
        let mut canvas = stairs(gpu);
        (canvas.state.between[0].1, canvas.state.vertex) = (glsl("task", &task), glsl("mesh", &mesh));
        draw(&canvas, gpu.graphics(&canvas.state))
    });
    expect(&pixels, expected);
}

#[test]
fn a_mesh_pipeline_comes_back_from_its_binaries_on_every_tier() {
    let maker = gpu_with(&[], options());
    let (_, binaries) = maker.capture(&stairs(&maker).state).unwrap();
    assert_eq!(binaries.len(), 3);
    let pixels = on_every_tier_with(options, |gpu| {
        let canvas = stairs(gpu);
        draw(&canvas, gpu.restore(&canvas.state, &binaries).unwrap())
    });
    expect(&pixels, expected);
}
