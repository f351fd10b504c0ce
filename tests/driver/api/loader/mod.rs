//! The contract with the loader, and finding entry points.

#[cfg(target_os = "linux")]
mod linux;

use std::ffi::CStr;

use ash::vk;

use super::instance;
use crate::gpu::Options;
use crate::support::{entry, gpu, gpu_with, tiers};

#[test]
fn interface_versions_five_to_seven_are_spoken() {
    type Negotiate = unsafe extern "system" fn(&mut u32) -> vk::Result;
    let found = entry(|entry| {
        raw!(entry.get_instance_proc_addr(vk::Instance::null(), c"vk_icdNegotiateLoaderICDInterfaceVersion".as_ptr()))
    });
    let negotiate: Negotiate = raw!(std::mem::transmute(found.unwrap()));
    let agreed = [4, 5, 6, 7, 8].map(|mut version| raw!(negotiate(&mut version)).result().map(|()| version));
    assert_eq!(agreed, [Err(vk::Result::ERROR_INCOMPATIBLE_DRIVER), Ok(5), Ok(6), Ok(7), Ok(7)]);
}

#[test]
fn the_manifest_gives_the_version_that_the_driver_reports() {
    let version = gpu().properties.api_version;
    let text = format!("\"1.{}.{}\"", vk::api_version_minor(version), vk::api_version_patch(version));
    assert!(include_str!("../../../../icd_manifest.json").contains(&text), "{text}");
}

#[test]
fn the_linked_in_driver_needs_no_loader() {
    let gpu = entry(|_| crate::gpu::Gpu::new(&vulkan_kiln::entry(), Options::default())).unwrap();
    let buffer = gpu.empty_buffer(8);
    gpu.run(|commands| crate::record!(commands.cmd_fill_buffer(buffer.handle, 4, vk::WHOLE_SIZE, 7)));
    assert_eq!(gpu.read::<u32>(buffer), [0, 7]);
}

#[test]
fn settings_show_in_the_properties() {
    let properties = |settings: &[_]| {
        let gpu = gpu_with(settings, Options::default());
        let mut v11 = vk::PhysicalDeviceVulkan11Properties::default();
        let mut driver = vk::PhysicalDeviceDriverProperties::default();
        let mut all = vk::PhysicalDeviceProperties2::default().push_next(&mut v11).push_next(&mut driver);
        raw!(gpu.instance.get_physical_device_properties2(gpu.physical, &mut all));
        let vk::ConformanceVersion { major, minor, subminor, patch } = driver.conformance_version;
        (gpu.name(), v11.subgroup_size, [major, minor, subminor, patch])
    };
    for tier in tiers() {
        assert_eq!(properties(&[("KILN_ISA", tier)]), (format!("Kiln ({tier})"), 32, [0; 4]));
    }
    assert_eq!(properties(&[("KILN_CONFORMANCE_VERSION", "1.3.2")]).2, [1, 3, 2, 0]);
}

/// Whether a device of this version, with these extensions, hands out the command.
fn exists(version: u32, extensions: &[&CStr], name: &CStr) -> bool {
    let (instance, physical) = entry(|entry| instance(entry, version, Default::default()));
    let extensions = Vec::from_iter(extensions.iter().map(|name| name.as_ptr()));
    let queues = [vk::DeviceQueueCreateInfo::default().queue_priorities(&[1.0])];
    let info = vk::DeviceCreateInfo::default().queue_create_infos(&queues).enabled_extension_names(&extensions);
    let device = raw!(instance.create_device(physical, &info, None)).unwrap();
    let found = raw!(instance.get_device_proc_addr(device.handle(), name.as_ptr()));
    raw!(device.destroy_device(None));
    raw!(instance.destroy_instance(None));
    found.is_some()
}

#[test]
fn device_commands_exist_only_with_their_version_or_extension() {
    assert!(exists(vk::API_VERSION_1_0, &[], c"vkCmdDraw"));
    assert!(exists(vk::API_VERSION_1_3, &[], c"vkCmdCopyBuffer2"));
    assert!(!exists(vk::API_VERSION_1_2, &[], c"vkCmdCopyBuffer2"));
    assert!(!exists(vk::API_VERSION_1_3, &[], c"vkCmdCopyBuffer2KHR"));
    assert!(exists(vk::API_VERSION_1_2, &[vk::KHR_COPY_COMMANDS2_NAME], c"vkCmdCopyBuffer2KHR"));
    assert!(!exists(vk::API_VERSION_1_3, &[], c"vkEnumeratePhysicalDevices"));
    assert!(!exists(vk::API_VERSION_1_3, &[], c"vkCmdTraceRaysKHR"));
}

#[test]
fn an_extension_brings_its_commands_whichever_form_of_their_condition_is_enabled() {
    const VERSION_1_4: u32 = vk::make_api_version(0, 1, 4, 0);
    let dynamic_state = vk::EXT_EXTENDED_DYNAMIC_STATE3_NAME;
    for name in [c"vkCmdSetLineRasterizationModeEXT", c"vkCmdSetLineStippleEnableEXT"] {
        assert!(exists(vk::API_VERSION_1_3, &[dynamic_state, vk::EXT_LINE_RASTERIZATION_NAME], name));
        assert!(exists(vk::API_VERSION_1_3, &[dynamic_state, vk::KHR_LINE_RASTERIZATION_NAME], name));
        assert!(exists(VERSION_1_4, &[dynamic_state], name));
        assert!(!exists(VERSION_1_4, &[vk::KHR_LINE_RASTERIZATION_NAME], name));
    }
    for name in [c"vkCmdPushDescriptorSet2KHR", c"vkCmdPushDescriptorSetWithTemplate2KHR"] {
        assert!(exists(VERSION_1_4, &[vk::KHR_MAINTENANCE6_NAME], name));
    }
    assert!(exists(vk::API_VERSION_1_3, &[dynamic_state], c"vkCmdSetDepthClipEnableEXT"));
    // Its condition is an extension that Kiln lacks.
    assert!(!exists(VERSION_1_4, &[dynamic_state], c"vkCmdSetViewportSwizzleNV"));
}

#[test]
fn extensions_can_be_enabled_by_their_promoted_names() {
    assert!(exists(vk::API_VERSION_1_3, &[c"VK_KHR_robustness2", c"VK_KHR_depth_clamp_zero_one"], c"vkCmdDraw"));
}
