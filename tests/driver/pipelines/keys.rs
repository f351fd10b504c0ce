//! What keys depend on, and what they do not.

use std::collections::HashSet;

use ash::vk::{self, DynamicState as Dynamic};

use super::calls::{self, device, device_with, poison};
use super::scene::{CAPTURE, Creation, Scene, fragment};
use crate::gpu::{Attachment, Binding, Gpu, Graphics, Pass, target_info};
use crate::support::{Child, glsl, glsl_with_lines, tiers};

type Change<'a> = &'a dyn Fn(&mut Graphics);

fn key(scene: &Scene, change: Change) -> [u8; 32] {
    scene.changed(change).key(Creation::default())
}

fn pass(gpu: &Gpu, color: vk::Format, depth: vk::Format) -> Pass {
    let [color, depth] = [color, depth].map(|format| gpu.image(target_info(format, 4, 4)).view);
    Pass::new(&[Attachment::color(color, [0.0; 4]), Attachment::depth(depth, 1.0, 0)])
}

/// A scene in which all state counts.
fn full_scene(gpu: &Gpu) -> Scene<'_> {
    Scene::new(gpu, 1).changed(|graphics| {
        *graphics = graphics.clone().float_vertices(&[2]).depth(vk::CompareOp::LESS);
        graphics.pass = pass(gpu, vk::Format::R8G8B8A8_UNORM, vk::Format::D32_SFLOAT_S8_UINT);
    })
}

#[test]
fn keys_and_binaries_are_equal_across_processes() {
    let child = Child::define("describe", |others| {
        let gpu = device();
        others.iter().for_each(|&shade| drop(Scene::new(&gpu, shade.into()).capture()));
        let scene = full_scene(&gpu);
        postcard::to_stdvec(&(calls::key(&gpu, None), scene.key(Creation::default()), scene.capture())).unwrap()
    });
    assert_eq!(child.run().output, child.input(&[7, 8]).env("KILN_THREADS", "1").run().output);
}

#[test]
fn each_tier_has_its_own_keys() {
    let keys = tiers().into_iter().flat_map(|tier| {
        let gpu = device_with(&[("KILN_ISA", tier)], false);
        [calls::key(&gpu, None), Scene::new(&gpu, 1).key(Creation::default())]
    });
    assert_eq!(keys.collect::<HashSet<_>>().len(), 2 * tiers().len());
}

#[test]
fn all_that_changes_code_changes_the_key() {
    let gpu = device();
    let scene = full_scene(&gpu);
    let blend = |source, op| move |it: &mut Graphics| *it = it.clone().blend(source, op, vk::BlendFactor::ONE);
    let changes: &[Change] = &[
        &|_| (),
        &|it| it.vertex = glsl("vert", "void main() { gl_Position = vec4(1); }"),
        &|it| it.vertex.entry = c"other",
        &|it| it.fragment = None,
        &|it| it.fragment = Some(fragment()),
        &|it| it.fragment = Some(fragment().constant(7, 2u32)),
        &|it| it.bindings = gpu.bindings(&[Binding::Uniform(gpu.buffer(&[0u32])); 2]),
        &|it| it.attributes[0].format = vk::Format::R16G16_UNORM,
        &|it| it.attributes[0].offset = 4,
        &|it| it.attributes[0].location = 3,
        &|it| it.vertex_buffers[0].input_rate = vk::VertexInputRate::INSTANCE,
        &|it| it.raster.rasterizer_discard_enable = vk::TRUE,
        &|it| it.raster.depth_bias_enable = vk::TRUE,
        &|it| it.pass = pass(&gpu, vk::Format::B8G8R8A8_UNORM, vk::Format::D32_SFLOAT_S8_UINT),
        &|it| it.pass = pass(&gpu, vk::Format::R8G8B8A8_UNORM, vk::Format::D16_UNORM),
        &|it| it.multisample.rasterization_samples = vk::SampleCountFlags::TYPE_4,
        &|it| {
            it.multisample.rasterization_samples = vk::SampleCountFlags::TYPE_4;
            it.multisample = it.multisample.sample_shading_enable(true).min_sample_shading(1.0);
        },
        &|it| it.multisample.alpha_to_coverage_enable = vk::TRUE,
        &|it| it.multisample.alpha_to_one_enable = vk::TRUE,
        &|it| it.depth_stencil.depth_test_enable = vk::FALSE,
        &|it| it.depth_stencil.depth_write_enable = vk::FALSE,
        &|it| it.depth_stencil.depth_compare_op = vk::CompareOp::GREATER,
        &|it| it.depth_stencil.depth_bounds_test_enable = vk::TRUE,
        &|it| it.depth_stencil.stencil_test_enable = vk::TRUE,
        &|it| it.dynamic.push(Dynamic::DEPTH_COMPARE_OP),
        &|it| it.blends[0].color_write_mask = vk::ColorComponentFlags::G,
        &|it| it.logic_op = Some(vk::LogicOp::XOR),
        &blend(vk::BlendFactor::ONE, vk::BlendOp::ADD),
        &blend(vk::BlendFactor::SRC_ALPHA, vk::BlendOp::ADD),
        &blend(vk::BlendFactor::ONE, vk::BlendOp::MAX),
    ];
    let mut seen = HashSet::new();
    for (index, change) in changes.iter().enumerate() {
        assert!(seen.insert(key(&scene, change)), "change {index} gives a key that was seen before");
    }
}

#[test]
fn state_that_changes_no_code_gives_the_same_key_and_binaries() {
    let gpu = device_with(&[], true);
    let scene = full_scene(&gpu).changed(|it| {
        it.dynamic.extend([Dynamic::DEPTH_TEST_ENABLE, Dynamic::DEPTH_WRITE_ENABLE, Dynamic::DEPTH_COMPARE_OP]);
        it.dynamic.extend([
            Dynamic::STENCIL_TEST_ENABLE,
            Dynamic::DEPTH_BIAS_ENABLE,
            Dynamic::RASTERIZER_DISCARD_ENABLE,
        ]);
        it.dynamic.push(Dynamic::DEPTH_BOUNDS_TEST_ENABLE);
        *it = it.clone().float_vertices(&[4]);
    });
    let changes: &[Change] = &[
        &|it| it.depth_stencil = Default::default(),
        &|it| it.depth_stencil = it.depth_stencil.stencil_test_enable(true).depth_bounds_test_enable(true),
        &|it| it.raster = it.raster.depth_bias_enable(true).rasterizer_discard_enable(true),
        &|it| it.raster = it.raster.cull_mode(vk::CullModeFlags::BACK).line_width(2.0),
        &|it| it.dynamic.reverse(),
        &|it| it.dynamic.extend([Dynamic::BLEND_CONSTANTS, Dynamic::LINE_WIDTH]),
        &|it| it.attributes.reverse(),
        &|it| it.vertex_buffers[0].stride = 64,
        &|it| it.blend_constants = [0.5; 4],
        &|it| it.blends[0].src_color_blend_factor = vk::BlendFactor::DST_COLOR,
        &|it| it.fragment = Some(fragment().constant(3, 5u32).constant(7, 1u32)),
        &|it| it.bindings = gpu.bindings(&[Binding::Uniform(gpu.buffer(&[0u32]))]),
    ];
    let expected = (scene.key(Creation::with_flags(CAPTURE)), scene.capture());
    for (index, change) in changes.iter().enumerate() {
        assert!((key(&scene, change), scene.changed(change).capture()) == expected, "change {index}");
    }
}

#[test]
fn ignored_pointers_are_never_read() {
    type Info<'a> = vk::GraphicsPipelineCreateInfo<'a>;
    let gpu = device();
    let check = |change: Change, spoil: &dyn Fn(&mut Info)| {
        let scene = Scene::new(&gpu, 1).changed(change);
        let expected = scene.key(Creation::default());
        scene.with_info(Creation::default(), |mut info| {
            spoil(&mut info);
            assert_eq!(calls::key(&gpu, Some((&raw const info).cast())), expected);
            gpu.try_graphics(info, scene.graphics.bindings).unwrap();
        });
    };

    let viewports =
        vk::PipelineViewportStateCreateInfo { p_viewports: poison(), p_scissors: poison(), ..Default::default() };
    let viewports = viewports.viewport_count(1).scissor_count(1);
    check(&|_| (), &|info| {
        (info.p_tessellation_state, info.p_depth_stencil_state) = (poison(), poison());
        info.p_viewport_state = (&raw const viewports).cast();
        info.base_pipeline_handle = vk::Handle::from_raw(poison::<u8>() as u64);
    });

    let depth = gpu.image(target_info(vk::Format::D32_SFLOAT, 4, 4)).view;
    check(&|it| it.pass = Pass::new(&[Attachment::depth(depth, 1.0, 0)]), &|info| info.p_color_blend_state = poison());

    let formats = vk::PipelineRenderingCreateInfo {
        color_attachment_count: 1,
        p_color_attachment_formats: poison(),
        ..Default::default()
    };
    check(&|it| it.raster.rasterizer_discard_enable = vk::TRUE, &|info| {
        (info.p_viewport_state, info.p_multisample_state) = (poison(), poison());
        (info.p_depth_stencil_state, info.p_color_blend_state) = (poison(), poison());
        info.p_next = (&raw const formats).cast();
    });

    let attachments = [vk::AttachmentDescription::default()
        .format(vk::Format::R32G32B32A32_SFLOAT)
        .samples(vk::SampleCountFlags::TYPE_1)
        .final_layout(vk::ImageLayout::GENERAL)];
    let colors = [vk::AttachmentReference { attachment: 0, layout: vk::ImageLayout::GENERAL }];
    let subpasses = [vk::SubpassDescription::default().color_attachments(&colors)];
    let render_pass = vk::RenderPassCreateInfo::default().attachments(&attachments).subpasses(&subpasses);
    let render_pass = gpu.own(unsafe { gpu.device.create_render_pass(&render_pass, None) }.unwrap());
    check(&|_| (), &|info| {
        (info.render_pass, info.p_depth_stencil_state) = (render_pass, poison());
        info.p_next = (&raw const formats).cast();
    });
}

#[test]
fn a_fragment_constant_leaves_the_vertex_binary_alone() {
    let gpu = device_with(&[], true);
    // Programs often give all stages one specialization info.
    let capture =
        |shade| Scene::new(&gpu, shade).changed(|it| it.vertex = it.vertex.clone().constant(7, shade)).capture();
    let [one, two] = [1, 2].map(capture);
    assert_eq!(one[0], two[0]);
    assert_ne!(one[1].key, two[1].key);
}

#[test]
fn names_are_in_no_key_but_the_ids_of_debug_information_are() {
    let gpu = device();
    let scene = Scene::new(&gpu, 1);
    let source = |name| format!("layout(location = 0) out vec4 {name}; void main() {{ {name} = vec4(1); }}");
    let shaders =
        [glsl("frag", &source("color")), glsl("frag", &source("paint")), glsl_with_lines("frag", &source("color"))];
    let [plain, renamed, with_lines] = shaders.map(|shader| key(&scene, &|it| it.fragment = Some(shader.clone())));
    assert!(plain == renamed && plain != with_lines);
}
