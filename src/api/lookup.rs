//! Finding entry points by name, and the contract with the Vulkan loader.

use std::ffi::{CStr, c_char};
use std::mem::transmute;

use ash::vk;

use super::Handle;
use super::entry_point::{Level, Need};
use super::generated::shims;
use super::generated::table::ENTRY_POINTS;
use super::instance::InstanceObject;
use crate::device::{Device, Instance};

/// Of the interface between the loader and a driver.
const INTERFACE_VERSIONS: std::ops::RangeInclusive<u32> = 5..=7;

fn erase(function: *const ()) -> vk::PFN_vkVoidFunction {
    // SAFETY: callers pass a function, which the application casts back to its own type.
    unsafe { transmute(function) }
}

fn find(
    name: Option<&CStr>,
    is_level: impl Fn(Level) -> bool,
    is_met: impl Fn(Need) -> bool,
) -> vk::PFN_vkVoidFunction {
    let name = name?.to_bytes();
    let found = &ENTRY_POINTS[ENTRY_POINTS.binary_search_by(|entry| entry.name.as_bytes().cmp(name)).ok()?];
    let exists = is_level(found.level) && found.needs.iter().copied().any(is_met);
    erase(exists.then_some(found.function)?)
}

/// An instance offers the commands of every version and device extension, since any device may use them.
fn is_offered(instance: &Instance, need: Need) -> bool {
    match need {
        Need::Minor(_) => true,
        Need::Extension(extension) => !extension.info().of_instance || instance.extensions.contains(&extension),
    }
}

pub fn get_instance_proc_addr(instance: Option<&InstanceObject>, name: Option<&CStr>) -> vk::PFN_vkVoidFunction {
    match instance {
        Some(object) => find(name, |level| level != Level::Global, |need| is_offered(&object.instance, need)),
        None => find(name, |level| level == Level::Global || name == Some(c"vkGetInstanceProcAddr"), |_| true),
    }
}

pub fn get_device_proc_addr(device: &Device, name: Option<&CStr>) -> vk::PFN_vkVoidFunction {
    let is_enabled = |need| match need {
        Need::Minor(minor) => minor <= device.instance.minor_version,
        Need::Extension(extension) => device.has_extension(extension),
    };
    find(name, |level| level == Level::Device, is_enabled)
}

/// An entry to the driver that is linked into this program. It needs no Vulkan loader and no manifest.
///
/// Its `vkGetInstanceProcAddr` can also be given to a loader, with `VK_LUNARG_direct_driver_loading`.
pub fn entry() -> ash::Entry {
    // SAFETY: the function is a `vkGetInstanceProcAddr`, and is never unloaded.
    unsafe { ash::Entry::from_static_fn(ash::StaticFn { get_instance_proc_addr: loader_instance_proc_addr }) }
}

#[unsafe(export_name = "vk_icdNegotiateLoaderICDInterfaceVersion")]
unsafe extern "system" fn negotiate_interface_version(version: *mut u32) -> vk::Result {
    if *version < *INTERFACE_VERSIONS.start() {
        return vk::Result::ERROR_INCOMPATIBLE_DRIVER;
    }
    *version = (*version).min(*INTERFACE_VERSIONS.end());
    vk::Result::SUCCESS
}

#[unsafe(export_name = "vk_icdGetInstanceProcAddr")]
unsafe extern "system" fn loader_instance_proc_addr(
    instance: vk::Instance,
    name: *const c_char,
) -> vk::PFN_vkVoidFunction {
    match CStr::from_ptr(name.as_ref()?).to_bytes() {
        b"vk_icdNegotiateLoaderICDInterfaceVersion" => erase(negotiate_interface_version as _),
        b"vk_icdGetPhysicalDeviceProcAddr" => erase(loader_physical_device_proc_addr as _),
        _ => shims::get_instance_proc_addr(instance, name),
    }
}

#[unsafe(export_name = "vk_icdGetPhysicalDeviceProcAddr")]
unsafe extern "system" fn loader_physical_device_proc_addr(
    instance: vk::Instance,
    name: *const c_char,
) -> vk::PFN_vkVoidFunction {
    let (object, name) = (instance.get_optional()?, CStr::from_ptr(name.as_ref()?));
    find(Some(name), |level| level == Level::PhysicalDevice, |need| is_offered(&object.instance, need))
}

#[test]
fn a_loader_can_negotiate_with_the_linked_in_driver() {
    for name in [c"vk_icdNegotiateLoaderICDInterfaceVersion", c"vk_icdGetPhysicalDeviceProcAddr"] {
        // SAFETY: these are asked for without an instance.
        assert!(unsafe { entry().get_instance_proc_addr(vk::Instance::null(), name.as_ptr()) }.is_some());
    }
}
