//! Messengers are called only on the thread of the command that a message belongs to.

use std::ffi::c_void;
use std::thread::{self, ThreadId};

use ash::vk::{self, DebugUtilsMessageSeverityFlagsEXT as Severity, DebugUtilsMessageTypeFlagsEXT as MessageType};
use parking_lot::Mutex;

use super::guest::start_endless_work;
use crate::gpu::{Binding, Gpu, Options};
use crate::support::{Child, glsl, gpu_with};

type Heard = Mutex<Vec<(ThreadId, String)>>;

/// Runs `body` on a new device, and returns the messages. All must have come on this thread.
fn listen(body: impl FnOnce(&Gpu)) -> Vec<String> {
    extern "system" fn hear(
        _: Severity,
        _: MessageType,
        data: *const vk::DebugUtilsMessengerCallbackDataEXT,
        heard: *mut c_void,
    ) -> vk::Bool32 {
        let message = raw!((*data).message_as_c_str()).unwrap().to_string_lossy().into_owned();
        raw!(&*heard.cast::<Heard>()).lock().push((thread::current().id(), message));
        vk::FALSE
    }
    let gpu = gpu_with(&[], Options { instance_extensions: vec![vk::EXT_DEBUG_UTILS_NAME], ..Options::default() });
    let (utils, heard) = (ash::ext::debug_utils::Instance::new(&gpu.entry, &gpu.instance), Heard::default());
    let info = vk::DebugUtilsMessengerCreateInfoEXT::default()
        .message_severity(Severity::INFO | Severity::WARNING | Severity::ERROR)
        .message_type(MessageType::GENERAL)
        .pfn_user_callback(Some(hear))
        .user_data((&raw const heard).cast_mut().cast());
    let messenger = raw!(utils.create_debug_utils_messenger(&info, None)).unwrap();
    body(&gpu);
    raw!(utils.destroy_debug_utils_messenger(messenger, None));

    let heard = heard.into_inner();
    assert!(heard.iter().all(|(thread, _)| *thread == thread::current().id()), "{heard:#?}");
    heard.into_iter().map(|(_, message)| message).collect()
}

#[test]
fn what_compiling_threads_say_comes_on_the_thread_that_creates_the_pipelines() {
    const PIPELINES: u32 = 32;
    let child = Child::define("compile", |_| {
        let messages = listen(|gpu| {
            let source = "layout(constant_id = 0) const uint value = 0;
                layout(binding = 0) buffer B { uint word; }; void main() { word = value; }";
            let module = gpu.shader_module(&glsl("comp", source).spirv);
            let layout = gpu.bindings(&[Binding::Storage(gpu.buffer(&[0u32]))]).layout;
            let entries = [vk::SpecializationMapEntry { constant_id: 0, offset: 0, size: 4 }];
            let values = Vec::from_iter((0..PIPELINES).map(u32::to_ne_bytes));
            let constants = Vec::from_iter(
                values.iter().map(|value| vk::SpecializationInfo::default().map_entries(&entries).data(value)),
            );
            let stage = vk::PipelineShaderStageCreateInfo::default()
                .stage(vk::ShaderStageFlags::COMPUTE)
                .module(module)
                .name(c"main");
            let infos = Vec::from_iter(constants.iter().map(|constants| {
                vk::ComputePipelineCreateInfo::default().stage(stage.specialization_info(constants)).layout(layout)
            }));
            for pipeline in raw!(gpu.device.create_compute_pipelines(vk::PipelineCache::null(), &infos, None)).unwrap()
            {
                gpu.own(pipeline);
            }
        });
        vec![messages.iter().filter(|message| message.starts_with("wrote entry")).count() as u8]
    });
    let folder = tempfile::tempdir().unwrap();
    let child = child.cache(folder.path().join("cache")).env("KILN_THREADS", "4").env("KILN_LOG", "cache");
    assert_eq!(child.run().output, [PIPELINES as u8]);
}

#[test]
fn the_reason_for_a_lost_device_comes_with_the_command_that_reports_the_loss() {
    let child = Child::define("lose", |_| {
        let messages = listen(|gpu| {
            start_endless_work(gpu, drop);
            assert_eq!(raw!(gpu.device.queue_wait_idle(gpu.queue)), Err(vk::Result::ERROR_DEVICE_LOST));
        });
        assert!(matches!(&messages[..], [message] if message.starts_with("the device is lost")), "{messages:?}");
        Vec::new()
    });
    child.env("KILN_TIMEOUT", "0.2").run();
}

#[test]
fn a_debug_report_callback_hears_the_kinds_of_message_that_it_asked_for() {
    extern "system" fn hear(
        _: vk::DebugReportFlagsEXT,
        _: vk::DebugReportObjectTypeEXT,
        _: u64,
        _: usize,
        _: i32,
        _: *const std::ffi::c_char,
        message: *const std::ffi::c_char,
        heard: *mut c_void,
    ) -> vk::Bool32 {
        let message = raw!(std::ffi::CStr::from_ptr(message)).to_string_lossy().into_owned();
        raw!(&*heard.cast::<Heard>()).lock().push((thread::current().id(), message));
        vk::FALSE
    }
    let gpu = gpu_with(&[], Options { instance_extensions: vec![vk::EXT_DEBUG_REPORT_NAME], ..Options::default() });
    let (reports, heard) = (ash::ext::debug_report::Instance::new(&gpu.entry, &gpu.instance), Heard::default());
    let info = vk::DebugReportCallbackCreateInfoEXT::default()
        .pfn_callback(Some(hear))
        .user_data((&raw const heard).cast_mut().cast());
    let callbacks = [vk::DebugReportFlagsEXT::ERROR, vk::DebugReportFlagsEXT::DEBUG].map(|flags| {
        #[expect(deprecated, reason = "older programs use it")]
        raw!(reports.create_debug_report_callback(&info.flags(flags), None)).unwrap()
    });
    let (mut shader, bindings) = (glsl("comp", "void main() {}"), gpu.bindings(&[]));
    shader.entry = c"absent";
    assert!(shader.with_compute_info(&gpu, bindings, |info| gpu.try_compute(info, bindings)).is_err());
    #[expect(deprecated, reason = "older programs use it")]
    callbacks.into_iter().for_each(|callback| raw!(reports.destroy_debug_report_callback(callback, None)));
    let heard = heard.into_inner();
    assert!(matches!(&heard[..], [(_, message)] if message.contains("absent")), "{heard:?}");
}
