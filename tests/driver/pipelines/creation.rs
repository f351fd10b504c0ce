//! Inline modules, module identifiers, creation cache control and creation feedback.

use std::ffi::c_void;

use ash::vk::{self, Handle, PipelineCreateFlags2KHR as Flags, PipelineCreationFeedbackFlags as Feedback};

use super::calls::{self, Source, device};
use super::pipeline_cache::cache_with;
use super::scene::{Creation, NO_COMPILE, Scene, fragment};
use crate::gpu::Shader;
use crate::support::{Child, full_screen};

const REQUIRED: vk::Result = vk::Result::PIPELINE_COMPILE_REQUIRED;

/// Replaces each stage's module with a structure in its chain.
fn chained<T>(structures: &[T; 2]) -> impl Fn(usize, &mut vk::PipelineShaderStageCreateInfo) {
    |index, stage| {
        (stage.module, stage.p_next) = (vk::ShaderModule::null(), (&raw const structures[index]).cast::<c_void>())
    }
}

#[test]
fn inline_code_is_as_good_as_a_module() {
    let (gpu, shaders) = (device(), [full_screen(), fragment()]);
    let inline = shaders.each_ref().map(|shader| vk::ShaderModuleCreateInfo::default().code(&shader.spirv));
    let (scene, change) = (Scene::new(&gpu, 2), chained(&inline));
    let creation = Creation { stage: Some(&change), ..Default::default() };
    assert_eq!(scene.create_and_draw(creation), Ok(2));
    assert_eq!(scene.key(creation), scene.key(Creation::default()));
}

#[test]
fn identifiers_stand_for_modules_that_were_compiled() {
    let gpu = device();
    let extension = ash::ext::shader_module_identifier::Device::new(&gpu.instance, &gpu.device);
    let identify = |shader: Shader| {
        let [mut of_module, mut of_code] = [vk::ShaderModuleIdentifierEXT::default(); 2];
        let (device, commands) = (gpu.device.handle(), extension.fp());
        let info = vk::ShaderModuleCreateInfo::default().code(&shader.spirv);
        unsafe {
            (commands.get_shader_module_identifier_ext)(device, gpu.shader_module(&shader.spirv), &mut of_module)
        };
        unsafe { (commands.get_shader_module_create_info_identifier_ext)(device, &info, &mut of_code) };
        assert_eq!(of_module.identifier_as_slice(), of_code.identifier_as_slice());
        of_module.identifier_as_slice().to_vec()
    };
    let identifiers = [full_screen(), fragment()].map(identify);
    let scene = Scene::new(&gpu, 2);
    let attempt = |length: usize| {
        let infos = identifiers.each_ref().map(|identifier| {
            vk::PipelineShaderStageModuleIdentifierCreateInfoEXT::default().identifier(&identifier[..length])
        });
        let change = chained(&infos);
        let creation = Creation { stage: Some(&change), ..Creation::with_flags(NO_COMPILE) };
        (scene.key(creation) == scene.key(Creation::default()), scene.create_and_draw(creation))
    };
    assert_eq!(attempt(32), (true, Err(REQUIRED)));
    scene.create(Creation::default()).unwrap();
    assert_eq!(attempt(32), (true, Ok(2)));
    assert_eq!(attempt(31), (false, Err(REQUIRED)));
}

/// Creates pipelines in one call. Gives the result, and the shade that each draws.
fn create_all(gpu: &crate::gpu::Gpu, requests: &[(&Scene, Flags)]) -> (vk::Result, Vec<Option<u32>>) {
    fn gather(
        rest: &[(&Scene, Flags)],
        infos: &[vk::GraphicsPipelineCreateInfo],
        create: &mut dyn FnMut(&[vk::GraphicsPipelineCreateInfo]),
    ) {
        let [(scene, flags), rest @ ..] = rest else { return create(infos) };
        scene.with_info(Creation::with_flags(*flags), |info| gather(rest, &[infos, &[info]].concat(), create));
    }
    let (mut pipelines, mut result) = (Vec::new(), vk::Result::SUCCESS);
    gather(requests, &[], &mut |infos| {
        let made = unsafe { gpu.device.create_graphics_pipelines(vk::PipelineCache::null(), infos, None) };
        (pipelines, result) = made.map_or_else(|failure| failure, |pipelines| (pipelines, vk::Result::SUCCESS));
    });
    let draw = |(pipeline, (scene, _)): (vk::Pipeline, &(&Scene, _))| {
        (!pipeline.is_null()).then(|| scene.draw(gpu.own(pipeline)))
    };
    (result, pipelines.into_iter().zip(requests).map(draw).collect())
}

#[test]
fn pipelines_of_one_call_keep_their_order_and_obey_cache_control() {
    let gpu = device();
    let [a, b, c, d, e] = &[1, 2, 3, 4, 5].map(|shade| Scene::new(&gpu, shade));
    let (plain, early) = (Flags::empty(), NO_COMPILE | Flags::EARLY_RETURN_ON_FAILURE);
    assert_eq!(
        create_all(&gpu, &[(a, NO_COMPILE), (a, plain), (a, NO_COMPILE)]),
        (REQUIRED, vec![None, Some(1), Some(1)])
    );
    assert_eq!(create_all(&gpu, &[(a, early), (b, early), (a, plain)]), (REQUIRED, vec![Some(1), None, None]));
    let all = [e, b, a, d, c, b].map(|scene| (scene, plain));
    assert_eq!(create_all(&gpu, &all), (vk::Result::SUCCESS, [5, 2, 1, 4, 3, 2].map(Some).to_vec()));
}

#[test]
fn a_shader_that_does_not_compile_fails_alone_and_with_a_reason() {
    let child = Child::define("broken", |_| {
        let gpu = device();
        let [good, missing] = &[1, 2].map(|shade| Scene::new(&gpu, shade));
        let broken = &good.changed(|graphics| graphics.fragment.as_mut().unwrap().spirv.truncate(40));
        let outcome = create_all(&gpu, &[(missing, NO_COMPILE), (broken, Flags::empty()), (good, Flags::empty())]);
        assert_eq!(outcome, (vk::Result::ERROR_UNKNOWN, vec![None, None, Some(1)]));
        Vec::new()
    });
    assert!(child.run().stderr.contains("its fragment stage does not compile"));
}

#[test]
fn feedback_credits_only_the_applications_cache() {
    let gpu = device();
    let feedback = |shade, creation: Creation| {
        let (mut whole, mut stages) = (Default::default(), [vk::PipelineCreationFeedback::default(); 2]);
        let mut request = vk::PipelineCreationFeedbackCreateInfo::default()
            .pipeline_creation_feedback(&mut whole)
            .pipeline_stage_creation_feedbacks(&mut stages);
        Scene::new(&gpu, shade).with_info(creation, |info| {
            let made =
                unsafe { gpu.device.create_graphics_pipelines(creation.cache, &[info.push_next(&mut request)], None) };
            gpu.own(made.unwrap()[0]);
        });
        assert!(whole.duration > 0);
        [whole, stages[0], stages[1]].map(|feedback| feedback.flags)
    };
    let (miss, hit) = (Feedback::VALID, Feedback::VALID | Feedback::APPLICATION_PIPELINE_CACHE_HIT);
    let cached = Creation { cache: cache_with(&gpu, &[], &[]), ..Default::default() };
    assert_eq!(feedback(1, cached), [miss; 3]);
    assert_eq!(feedback(1, cached), [hit; 3]);
    assert_eq!(feedback(2, cached), [miss, hit, miss]);
    assert_eq!(feedback(1, Creation::default()), [miss; 3]);
    let binaries = calls::create(&gpu, Source::Data(&Scene::new(&gpu, 1).capture())).unwrap();
    assert_eq!(feedback(1, Creation::from_binaries(&binaries)), [miss; 3]);
    calls::destroy(&gpu, &binaries, None);
}
