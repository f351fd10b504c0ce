//! Hands the linked-in driver to the system's loader with `VK_LUNARG_direct_driver_loading`, so that layers such as
//! validation work and still no driver is installed. Debian 12's loader is too old for it.
//!
//!     cargo run --example direct_driver_loading
#![allow(unsafe_code)]

use std::error::Error;

use ash::vk;

fn main() -> Result<(), Box<dyn Error>> {
    let kiln = vulkan_kiln::entry().static_fn().get_instance_proc_addr;
    let drivers = [vk::DirectDriverLoadingInfoLUNARG::default().pfn_get_instance_proc_addr(Some(kiln))];
    let mode = vk::DirectDriverLoadingModeLUNARG::EXCLUSIVE;
    let mut list = vk::DirectDriverLoadingListLUNARG::default().mode(mode).drivers(&drivers);
    let application = vk::ApplicationInfo::default().api_version(vk::API_VERSION_1_3);
    let extensions = [vk::LUNARG_DIRECT_DRIVER_LOADING_NAME.as_ptr()];
    let info = vk::InstanceCreateInfo::default().application_info(&application).enabled_extension_names(&extensions);

    // SAFETY: the structures outlive the call, and the instance is destroyed last.
    unsafe {
        let loader = ash::Entry::load()?;
        let instance = loader
            .create_instance(&info.push_next(&mut list), None)
            .map_err(|error| format!("this loader does not load drivers directly: {error}"))?;
        for device in instance.enumerate_physical_devices()? {
            println!("{}", instance.get_physical_device_properties(device).device_name_as_c_str()?.to_string_lossy());
        }
        instance.destroy_instance(None);
    }
    Ok(())
}
