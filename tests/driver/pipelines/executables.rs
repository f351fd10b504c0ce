//! `VK_KHR_pipeline_executable_properties`.

use std::ffi::CStr;

use ash::khr::pipeline_executable_properties::Device as Extension;
use ash::vk::{self, PipelineCreateFlags2KHR as Flags};

use super::calls::{self, Source, device, device_with};
use super::scene::{Creation, Scene};
use crate::gpu::Gpu;
use crate::support::{Child, tiers};

const DESCRIBE: Flags =
    Flags::from_raw(Flags::CAPTURE_STATISTICS.as_raw() | Flags::CAPTURE_INTERNAL_REPRESENTATIONS.as_raw());

fn extension(gpu: &Gpu) -> Extension {
    Extension::new(&gpu.instance, &gpu.device)
}

/// The IR and the disassembly of the fragment stage, each in a buffer of at most `limit` bytes.
fn texts(gpu: &Gpu, pipeline: vk::Pipeline, limit: usize) -> (vk::Result, Vec<String>) {
    let (extension, info) =
        (extension(gpu), vk::PipelineExecutableInfoKHR::default().pipeline(pipeline).executable_index(1));
    let mut places = unsafe { extension.get_pipeline_executable_internal_representations(&info) }.unwrap();
    let mut buffers: Vec<_> = places.iter().map(|place| vec![1u8; place.data_size.min(limit)]).collect();
    for (place, buffer) in places.iter_mut().zip(&mut buffers) {
        assert_eq!(place.is_text, vk::TRUE);
        (place.p_data, place.data_size) = (buffer.as_mut_ptr().cast(), buffer.len());
    }
    let get = extension.fp().get_pipeline_executable_internal_representations_khr;
    let result = unsafe { get(gpu.device.handle(), &info, &mut (places.len() as u32), places.as_mut_ptr()) };
    let text = |buffer: &Vec<u8>| CStr::from_bytes_with_nul(buffer).unwrap().to_str().unwrap().to_owned();
    (result, buffers.iter().map(text).collect())
}

#[test]
fn each_stage_has_statistics_ir_and_disassembly() {
    for tier in tiers() {
        let gpu = device_with(&[("KILN_ISA", tier)], false);
        let extension = extension(&gpu);
        let pipeline = Scene::new(&gpu, 1).create(Creation::with_flags(DESCRIBE)).unwrap();
        let info = vk::PipelineInfoKHR::default().pipeline(pipeline);
        let executables = unsafe { extension.get_pipeline_executable_properties(&info) }.unwrap();
        assert_eq!(
            executables.iter().map(|executable| (executable.stages, executable.subgroup_size)).collect::<Vec<_>>(),
            [(vk::ShaderStageFlags::VERTEX, 32), (vk::ShaderStageFlags::FRAGMENT, 32)]
        );

        let info = vk::PipelineExecutableInfoKHR::default().pipeline(pipeline).executable_index(1);
        let statistics = unsafe { extension.get_pipeline_executable_statistics(&info) }.unwrap();
        let instructions = statistics.iter().find(|it| it.name_as_c_str() == Ok(c"Instructions")).unwrap();
        assert!(unsafe { instructions.value.u64 } > 10, "{tier}");

        let (result, whole) = texts(&gpu, pipeline, usize::MAX);
        assert_eq!((result, whole.len()), (vk::Result::SUCCESS, 2));
        assert!(whole[0].contains("store"), "{}", whole[0]);
        let register =
            [("avx512", "zmm"), ("avx2", "ymm"), ("neon", ".4s")].into_iter().find(|&(name, _)| name == tier);
        assert!(whole[1].contains(register.map_or("store", |(_, register)| register)), "{}", whole[1]);
        let starts = whole.iter().map(|text| text[..9].to_owned()).collect();
        assert_eq!(texts(&gpu, pipeline, 10), (vk::Result::INCOMPLETE, starts));
    }
}

#[test]
fn a_pipeline_from_binaries_is_described_like_the_original() {
    let gpu = device();
    let scene = Scene::new(&gpu, 1);
    let binaries = calls::create(&gpu, Source::Data(&scene.capture())).unwrap();
    let restored = scene.create(Creation { flags: DESCRIBE, ..Creation::from_binaries(&binaries) }).unwrap();
    calls::destroy(&gpu, &binaries, None);
    let original = scene.create(Creation::with_flags(DESCRIBE)).unwrap();
    assert_eq!(texts(&gpu, restored, usize::MAX), texts(&gpu, original, usize::MAX));
}

#[test]
fn the_log_dumps_the_same_texts() {
    let child = Child::define("dump", |_| {
        let gpu = device();
        let pipeline = Scene::new(&gpu, 1).create(Creation::with_flags(DESCRIBE)).unwrap();
        postcard::to_stdvec(&texts(&gpu, pipeline, usize::MAX).1).unwrap()
    });
    let finished = child.env("KILN_LOG", "ir,asm").run();
    let texts: Vec<String> = postcard::from_bytes(&finished.output).unwrap();
    assert!(texts.iter().all(|text| finished.stderr.contains(text)));
}
