//! Pipelines that are linked from libraries, and the binaries of each part.

use ash::vk::{self, GraphicsPipelineLibraryFlagsEXT as Parts, PipelineCreateFlags as Flags};

use super::canvas::*;
use super::tessellation::{corners, quad};
use crate::gpu::{Gpu, Graphics, Options, Pipeline};
use crate::support::{extensions, gpu_with, on_every_tier_with};

const EACH: [Parts; 4] = [
    Parts::VERTEX_INPUT_INTERFACE,
    Parts::PRE_RASTERIZATION_SHADERS,
    Parts::FRAGMENT_SHADER,
    Parts::FRAGMENT_OUTPUT_INTERFACE,
];

fn options() -> Options<'static> {
    Options { binaries: true, ..extensions(&[vk::KHR_PIPELINE_LIBRARY_NAME, vk::EXT_GRAPHICS_PIPELINE_LIBRARY_NAME]) }
}

/// All five stages.
fn scene(gpu: &Gpu) -> Canvas<'_> {
    let source = format!(
        "layout(triangles) in; layout(triangle_strip, max_vertices = 3) out; layout(location = 0) in vec4 given[]; {PAINT}
        void main() {{ for (int i = 0; i < 3; i++) {{ gl_Position = gl_in[i].gl_Position; paint(given[i].yxzw); EmitVertex(); }} }}"
    );
    quad(gpu, "cw", "3, 4, 5, 6, 7, 8").geometry(&source)
}

fn with_library_info<T>(
    gpu: &Gpu,
    state: &Graphics,
    parts: Parts,
    create: impl FnOnce(vk::GraphicsPipelineCreateInfo) -> T,
) -> T {
    state.with_info(gpu, |info| {
        let stages = unsafe { std::slice::from_raw_parts(info.p_stages, info.stage_count as usize) };
        let part_of = |stage| if stage == vk::ShaderStageFlags::FRAGMENT { EACH[2] } else { EACH[1] };
        let stages = Vec::from_iter(stages.iter().copied().filter(|stage| parts.contains(part_of(stage.stage))));
        let mut library = vk::GraphicsPipelineLibraryCreateInfoEXT::default().flags(parts);
        create(
            info.flags(Flags::LIBRARY_KHR | Flags::RETAIN_LINK_TIME_OPTIMIZATION_INFO_EXT)
                .stages(&stages)
                .push_next(&mut library),
        )
    })
}

fn library(gpu: &Gpu, state: &Graphics, parts: Parts) -> Pipeline {
    with_library_info(gpu, state, parts, |info| gpu.try_graphics(info, state.bindings)).unwrap()
}

fn with_link_info<T>(
    libraries: &[Pipeline],
    flags: Flags,
    create: impl FnOnce(vk::GraphicsPipelineCreateInfo) -> T,
) -> T {
    let handles = Vec::from_iter(libraries.iter().map(|library| library.handle));
    let mut list = vk::PipelineLibraryCreateInfoKHR::default().libraries(&handles);
    create(
        vk::GraphicsPipelineCreateInfo::default()
            .flags(flags)
            .layout(libraries[0].bindings.layout)
            .push_next(&mut list),
    )
}

fn link(gpu: &Gpu, libraries: &[Pipeline], flags: Flags) -> ash::prelude::VkResult<Pipeline> {
    with_link_info(libraries, flags, |info| gpu.try_graphics(info, libraries[0].bindings))
}

fn draw(canvas: &Canvas, pipeline: Pipeline) -> Vec<[f32; 4]> {
    canvas.render_with(pipeline, &corners(), |commands| commands.draw(0..2, 0..1)).colors()
}

#[test]
fn any_way_of_linking_draws_what_the_whole_pipeline_draws() {
    let pixels = on_every_tier_with(options, |gpu| {
        let whole = scene(gpu).draw(&corners()).colors();
        let splits: [&[Parts]; 3] =
            [&EACH, &[EACH[0] | EACH[1], EACH[2] | EACH[3]], &[EACH[1] | EACH[2], EACH[0] | EACH[3]]];
        for (split, flags) in
            splits.into_iter().flat_map(|split| [(split, Flags::empty()), (split, Flags::LINK_TIME_OPTIMIZATION_EXT)])
        {
            let canvas = scene(gpu);
            let libraries = Vec::from_iter(split.iter().map(|&parts| library(gpu, &canvas.state, parts)));
            let first_two =
                link(gpu, &libraries[..2], Flags::LIBRARY_KHR | Flags::RETAIN_LINK_TIME_OPTIMIZATION_INFO_EXT).unwrap();
            let linked = link(gpu, &[&[first_two], &libraries[2..]].concat(), flags).unwrap();
            assert!(draw(&canvas, linked) == whole, "{split:?} with {flags:?}");
        }
        whole
    });
    expect_near(&pixels[..], 1e-3, |x, y| {
        within([8.0, 4.0, 136.0, 68.0], x, y).then_some([(y - 4.0) / 64.0, (x - 8.0) / 128.0, 0.0, 1.0])
    });
}

#[test]
fn each_part_is_restored_from_its_binaries_on_another_tier() {
    let saving = gpu_with(&[], options());
    let original = scene(&saving);
    let saved = EACH.map(|parts| {
        with_library_info(&saving, &original.state, parts, |info| saving.capture_info(info, original.state.bindings))
            .unwrap()
            .1
    });
    assert_eq!(saved.each_ref().map(Vec::len), [0, 4, 1, 0]);
    let pixels = on_every_tier_with(options, |gpu| {
        let mut canvas = scene(gpu);
        let state = &mut canvas.state;
        let shaders = state.between.iter_mut().map(|(_, shader)| shader).chain(&mut state.fragment);
        shaders.chain([&mut state.vertex]).for_each(|shader| shader.spirv.clear());
        let restore = |(parts, binaries): (Parts, &Vec<_>)| match binaries.len() {
            0 => library(gpu, state, parts),
            _ => with_library_info(gpu, state, parts, |info| gpu.restore_info(info, state.bindings, binaries)).unwrap(),
        };
        let libraries = Vec::from_iter(EACH.into_iter().zip(&saved).map(restore));
        draw(&canvas, link(gpu, &libraries, Flags::empty()).unwrap())
    });
    assert!(pixels == original.draw(&corners()).colors());
}

#[test]
fn linking_compiles_nothing_unless_it_optimizes() {
    let gpu = gpu_with(&[], options());
    let state = &scene(&gpu).state;
    let libraries = EACH.map(|parts| library(&gpu, state, parts));
    let without_compiling = |flags| link(&gpu, &libraries, flags | Flags::FAIL_ON_PIPELINE_COMPILE_REQUIRED).map(drop);
    assert_eq!(without_compiling(Flags::empty()), Ok(()));
    assert_eq!(without_compiling(Flags::LINK_TIME_OPTIMIZATION_EXT), Err(vk::Result::PIPELINE_COMPILE_REQUIRED));
}

#[test]
fn a_linked_pipeline_is_restored_from_its_own_binaries_on_any_tier() {
    for flags in [Flags::empty(), Flags::LINK_TIME_OPTIMIZATION_EXT] {
        let saving = gpu_with(&[], options());
        let original = scene(&saving);
        let libraries = EACH.map(|parts| library(&saving, &original.state, parts));
        let (linked, binaries) =
            with_link_info(&libraries, flags, |info| saving.capture_info(info, original.state.bindings)).unwrap();
        assert_eq!(binaries.len(), 5);

        let pixels = on_every_tier_with(options, |gpu| {
            let canvas = scene(gpu);
            let libraries = EACH.map(|parts| library(gpu, &canvas.state, parts));
            let restore = |flags| {
                with_link_info(&libraries, flags, |info| gpu.restore_info(info, canvas.state.bindings, &binaries))
            };
            // Optimizing would compile the fragment stage, so success shows that its binary was used.
            let without_compiling = restore(flags | Flags::FAIL_ON_PIPELINE_COMPILE_REQUIRED);
            assert_eq!(without_compiling.is_ok(), flags.is_empty() || gpu.global_key() == saving.global_key());
            draw(&canvas, restore(flags).unwrap())
        });
        assert!(pixels == draw(&original, linked) && pixels == scene(&saving).draw(&corners()).colors(), "{flags:?}");
    }
}
