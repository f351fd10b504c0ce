//! Instances.

use std::ffi::{CStr, c_char};
use std::sync::Arc;

use ash::vk;

use super::barrier::Receiver;
use super::messengers::Messengers;
use super::{Allocator, Enumeration, Handle, objects, slice};
use crate::config::Config;
use crate::device::{API_VERSION, EXTENSIONS, Extension, Instance, c_string};
use crate::error::{Error, Result};
use crate::log::Log;

pub struct InstanceObject {
    pub instance: Arc<Instance>,
    pub messengers: Arc<Messengers>,
    physical_device: vk::PhysicalDevice,
}

objects! {
    vk::Instance => InstanceObject;
}

impl Receiver for vk::Instance {
    fn log(object: &InstanceObject) -> &Log {
        &object.instance.log
    }
}

pub unsafe fn create_instance(info: &vk::InstanceCreateInfo, allocator: Allocator, out: &mut vk::Instance) -> Result {
    if info.enabled_layer_count > 0 {
        return Err(Error::new(vk::Result::ERROR_LAYER_NOT_PRESENT, "layers need the Vulkan loader"));
    }
    let extensions = parse_extensions(slice(info.pp_enabled_extension_names, info.enabled_extension_count), true)?;
    let requested_version = info.p_application_info.as_ref().map_or(0, |application| application.api_version);
    let minor_version = vk::api_version_minor(requested_version.min(API_VERSION));

    let messengers = Arc::new(Messengers::for_creation(info));
    let config = Config::from_env(&Log::new(&[], messengers.clone()));
    let log = Log::new(&config.log_topics, messengers.clone());
    let instance = Arc::new(Instance::new(config, log, minor_version, extensions));
    messengers.end_creation();

    let physical_device = allocator.create(instance.clone())?;
    let object = InstanceObject { instance, messengers, physical_device };
    *out = allocator.create(object).inspect_err(|_| allocator.destroy(physical_device))?;
    Ok(())
}

pub unsafe fn destroy_instance(instance: vk::Instance, allocator: Allocator) {
    if let Some(object) = instance.get_optional() {
        allocator.destroy(object.physical_device);
        allocator.destroy(instance);
    }
}

pub(super) unsafe fn parse_extensions(names: &[*const c_char], of_instance: bool) -> Result<Vec<Extension>> {
    let parse = |&name| {
        let name = CStr::from_ptr(name);
        let found = EXTENSIONS.iter().find(|extension| extension.name == name && extension.of_instance == of_instance);
        let missing = || Error::new(vk::Result::ERROR_EXTENSION_NOT_PRESENT, format_args!("Kiln lacks {name:?}"));
        found.map(|extension| extension.id).ok_or_else(missing)
    };
    names.iter().map(parse).collect()
}

pub(super) fn list_extensions(
    layer: Option<&CStr>,
    of_instance: bool,
    out: Enumeration<vk::ExtensionProperties>,
) -> vk::Result {
    if layer.is_some() {
        return vk::Result::ERROR_LAYER_NOT_PRESENT;
    }
    out.fill(EXTENSIONS.iter().filter(|extension| extension.of_instance == of_instance), |place, extension| {
        place.extension_name = c_string(&extension.name.to_string_lossy());
        place.spec_version = extension.revision;
    })
}

pub fn enumerate_instance_extension_properties(
    layer: Option<&CStr>,
    out: Enumeration<vk::ExtensionProperties>,
) -> vk::Result {
    list_extensions(layer, true, out)
}

pub fn enumerate_instance_layer_properties(out: Enumeration<vk::LayerProperties>) -> vk::Result {
    out.write([])
}

pub fn enumerate_instance_version(version: &mut u32) -> Result {
    *version = API_VERSION;
    Ok(())
}

pub fn enumerate_physical_devices(instance: &InstanceObject, out: Enumeration<vk::PhysicalDevice>) -> vk::Result {
    out.write([instance.physical_device])
}

pub fn enumerate_physical_device_groups(
    instance: &InstanceObject,
    out: Enumeration<vk::PhysicalDeviceGroupProperties>,
) -> vk::Result {
    out.fill([instance.physical_device], |group, device| {
        group.physical_device_count = 1;
        group.physical_devices = Default::default();
        group.physical_devices[0] = device;
        group.subset_allocation = vk::FALSE;
    })
}
