//! The instance, the device and the objects that it owns.

use std::cell::RefCell;
use std::ffi::CStr;
use std::path::Path;

use ash::prelude::VkResult;
use ash::vk::{self, Handle};

use crate::generated::{KHR_PIPELINE_BINARY_EXTENSION_NAME, PhysicalDevicePipelineBinaryFeaturesKHR};

/// Loads a driver's library with no loader in between. The library stays loaded.
pub fn load_driver(path: &Path) -> Result<ash::Entry, libloading::Error> {
    const INTERFACE_VERSION: u32 = 5;
    // SAFETY: the library is a Vulkan driver, whose exports have these types, and it is never unloaded.
    unsafe {
        let library = Box::leak(Box::new(libloading::Library::new(path)?));
        let negotiate: unsafe extern "system" fn(&mut u32) -> vk::Result =
            *library.get(b"vk_icdNegotiateLoaderICDInterfaceVersion")?;
        negotiate(&mut { INTERFACE_VERSION }).result().expect("the driver speaks interface version 5");
        let get_instance_proc_addr = *library.get(b"vk_icdGetInstanceProcAddr")?;
        Ok(ash::Entry::from_static_fn(ash::StaticFn { get_instance_proc_addr }))
    }
}

/// What a [`Gpu`] enables besides every core feature that the driver has.
#[derive(Default)]
pub struct Options<'a> {
    pub instance_extensions: Vec<&'a CStr>,
    pub extensions: Vec<&'a CStr>,
    /// Enables robust buffer and image access, which slow some drivers down.
    pub robust: bool,
    /// Enables `VK_KHR_pipeline_binary` if the driver has it.
    pub binaries: bool,
    /// Enables acceleration structures, ray queries and ray tracing pipelines.
    pub ray_tracing: bool,
    /// Only its `pNext` chain is used: push the features of extensions onto it.
    pub chain: vk::DeviceCreateInfo<'a>,
}

/// A device on the driver's first physical device, with one queue.
pub struct Gpu {
    pub entry: ash::Entry,
    pub instance: ash::Instance,
    pub physical: vk::PhysicalDevice,
    pub properties: vk::PhysicalDeviceProperties,
    pub device: ash::Device,
    pub queue: vk::Queue,
    pub command_pool: vk::CommandPool,
    owned: RefCell<Vec<(vk::ObjectType, u64)>>,
}

impl Gpu {
    pub fn new(entry: &ash::Entry, options: Options) -> VkResult<Self> {
        let pointers = |names: &[&CStr]| names.iter().map(|name| name.as_ptr()).collect::<Vec<_>>();
        let instance_extensions = pointers(&options.instance_extensions);
        let mut extensions = pointers(&options.extensions);
        let application = vk::ApplicationInfo::default().api_version(vk::API_VERSION_1_3);
        let instance_info = vk::InstanceCreateInfo::default()
            .application_info(&application)
            .enabled_extension_names(&instance_extensions);
        let queues = [vk::DeviceQueueCreateInfo::default().queue_priorities(&[1.0])];
        let mut core11 = vk::PhysicalDeviceVulkan11Features::default();
        let mut core12 = vk::PhysicalDeviceVulkan12Features::default();
        let mut core13 = vk::PhysicalDeviceVulkan13Features::default();
        let mut maintenance5 = vk::PhysicalDeviceMaintenance5FeaturesKHR::default().maintenance5(true);
        let mut binaries =
            PhysicalDevicePipelineBinaryFeaturesKHR { pipeline_binaries: vk::TRUE, ..Default::default() };

        let mut structures = vk::PhysicalDeviceAccelerationStructureFeaturesKHR::default().acceleration_structure(true);
        let mut queries = vk::PhysicalDeviceRayQueryFeaturesKHR::default().ray_query(true);
        let mut rays = vk::PhysicalDeviceRayTracingPipelineFeaturesKHR::default().ray_tracing_pipeline(true);
        // SAFETY: every structure outlives its call, and the instance is destroyed only if nothing was made from it.
        unsafe {
            let instance = entry.create_instance(&instance_info, None)?;
            let opened = instance.enumerate_physical_devices().and_then(|devices| {
                let physical = *devices.first().ok_or(vk::Result::ERROR_INCOMPATIBLE_DRIVER)?;
                let query = vk::PhysicalDeviceFeatures2::default();
                let mut query = query.push_next(&mut core11).push_next(&mut core12).push_next(&mut core13);
                instance.get_physical_device_features2(physical, &mut query);
                let core10 = query.features.robust_buffer_access(options.robust);
                core13.robust_image_access = options.robust.into();
                // The query linked these three, and `push_next` would take each one's tail along.
                (core12.p_next, core13.p_next) = (std::ptr::null_mut(), std::ptr::null_mut());
                let mut info = vk::DeviceCreateInfo { p_next: options.chain.p_next, ..Default::default() };
                if options.binaries && has_extension(&instance, physical, KHR_PIPELINE_BINARY_EXTENSION_NAME) {
                    extensions.extend(pointers(&[vk::KHR_MAINTENANCE5_NAME, KHR_PIPELINE_BINARY_EXTENSION_NAME]));
                    info = info.push_next(&mut maintenance5).push_next(&mut binaries);
                }
                if options.ray_tracing {
                    extensions.extend(pointers(&[
                        vk::KHR_ACCELERATION_STRUCTURE_NAME,
                        vk::KHR_DEFERRED_HOST_OPERATIONS_NAME,
                        vk::KHR_PIPELINE_LIBRARY_NAME,
                        vk::KHR_RAY_QUERY_NAME,
                        vk::KHR_RAY_TRACING_PIPELINE_NAME,
                    ]));
                    info = info.push_next(&mut structures).push_next(&mut queries).push_next(&mut rays);
                }
                let info = info
                    .queue_create_infos(&queues)
                    .enabled_extension_names(&extensions)
                    .enabled_features(&core10)
                    .push_next(&mut core11)
                    .push_next(&mut core12)
                    .push_next(&mut core13);
                Ok((physical, instance.create_device(physical, &info, None)?))
            });
            let (physical, device) = opened.inspect_err(|_| instance.destroy_instance(None))?;
            let mut gpu = Self {
                entry: entry.clone(),
                properties: instance.get_physical_device_properties(physical),
                queue: device.get_device_queue(0, 0),
                command_pool: vk::CommandPool::null(),
                owned: RefCell::default(),
                instance,
                physical,
                device,
            };
            gpu.command_pool = gpu.own(gpu.device.create_command_pool(&Default::default(), None)?);
            Ok(gpu)
        }
    }

    pub fn name(&self) -> String {
        self.properties.device_name_as_c_str().unwrap_or_default().to_string_lossy().into_owned()
    }

    pub fn has_binaries(&self) -> bool {
        has_extension(&self.instance, self.physical, KHR_PIPELINE_BINARY_EXTENSION_NAME)
    }

    /// Takes an object over, to destroy it with the device.
    pub fn own<T: Handle + Copy>(&self, object: T) -> T {
        self.owned.borrow_mut().push((T::TYPE, object.as_raw()));
        object
    }

    /// Runs `body`, then destroys the objects that it made, which must not be used afterwards.
    pub fn scope<T>(&self, body: impl FnOnce() -> T) -> T {
        let mark = self.owned.borrow().len();
        let result = body();
        self.destroy_from(mark);
        result
    }

    /// Zeroed or undefined memory that the host sees coherently, as all memory of a CPU driver is.
    pub(super) fn allocate(&self, needs: vk::MemoryRequirements, flags: vk::MemoryAllocateFlags) -> vk::DeviceMemory {
        let wanted = vk::MemoryPropertyFlags::HOST_VISIBLE | vk::MemoryPropertyFlags::HOST_COHERENT;
        // SAFETY: the physical device belongs to the instance.
        let types = unsafe { self.instance.get_physical_device_memory_properties(self.physical) };
        let index = (0..types.memory_type_count)
            .find(|&i| {
                needs.memory_type_bits >> i & 1 != 0 && types.memory_types[i as usize].property_flags.contains(wanted)
            })
            .expect("a host-visible memory type");
        let mut flags = vk::MemoryAllocateFlagsInfo::default().flags(flags);
        let info = vk::MemoryAllocateInfo::default().allocation_size(needs.size).memory_type_index(index);
        // SAFETY: the type exists, and the structures outlive the call.
        self.own(unsafe { self.device.allocate_memory(&info.push_next(&mut flags), None) }.expect("vkAllocateMemory"))
    }

    fn destroy_from(&self, mark: usize) {
        use vk::ObjectType as Type;
        let device = &self.device;
        for (kind, raw) in self.owned.borrow_mut().drain(mark..).rev() {
            // SAFETY: the object was made by this device, is listed once, and no submitted work is pending.
            unsafe {
                match kind {
                    Type::ACCELERATION_STRUCTURE_KHR => {
                        self.structures().destroy_acceleration_structure(Handle::from_raw(raw), None)
                    }
                    Type::BUFFER => device.destroy_buffer(Handle::from_raw(raw), None),
                    Type::BUFFER_VIEW => device.destroy_buffer_view(Handle::from_raw(raw), None),
                    Type::COMMAND_BUFFER => device.free_command_buffers(self.command_pool, &[Handle::from_raw(raw)]),
                    Type::COMMAND_POOL => device.destroy_command_pool(Handle::from_raw(raw), None),
                    Type::DESCRIPTOR_POOL => device.destroy_descriptor_pool(Handle::from_raw(raw), None),
                    Type::DESCRIPTOR_SET_LAYOUT => device.destroy_descriptor_set_layout(Handle::from_raw(raw), None),
                    Type::DEVICE_MEMORY => device.free_memory(Handle::from_raw(raw), None),
                    Type::EVENT => device.destroy_event(Handle::from_raw(raw), None),
                    Type::FENCE => device.destroy_fence(Handle::from_raw(raw), None),
                    Type::FRAMEBUFFER => device.destroy_framebuffer(Handle::from_raw(raw), None),
                    Type::IMAGE => device.destroy_image(Handle::from_raw(raw), None),
                    Type::IMAGE_VIEW => device.destroy_image_view(Handle::from_raw(raw), None),
                    Type::PIPELINE => device.destroy_pipeline(Handle::from_raw(raw), None),
                    Type::PIPELINE_CACHE => device.destroy_pipeline_cache(Handle::from_raw(raw), None),
                    Type::PIPELINE_LAYOUT => device.destroy_pipeline_layout(Handle::from_raw(raw), None),
                    Type::QUERY_POOL => device.destroy_query_pool(Handle::from_raw(raw), None),
                    Type::RENDER_PASS => device.destroy_render_pass(Handle::from_raw(raw), None),
                    Type::SAMPLER => device.destroy_sampler(Handle::from_raw(raw), None),
                    Type::SEMAPHORE => device.destroy_semaphore(Handle::from_raw(raw), None),
                    Type::SHADER_MODULE => device.destroy_shader_module(Handle::from_raw(raw), None),
                    Type::SHADER_EXT => self.shader_objects().destroy_shader(Handle::from_raw(raw), None),
                    _ => panic!("a Gpu cannot own a {kind:?}"),
                }
            }
        }
    }
}

fn has_extension(instance: &ash::Instance, physical: vk::PhysicalDevice, name: &CStr) -> bool {
    // SAFETY: the physical device belongs to the instance.
    let extensions = unsafe { instance.enumerate_device_extension_properties(physical) }.unwrap_or_default();
    extensions.iter().any(|extension| extension.extension_name_as_c_str() == Ok(name))
}

impl Drop for Gpu {
    fn drop(&mut self) {
        // A failed test may leave work that waits for ever.
        if std::thread::panicking() {
            return;
        }
        // SAFETY: the device is idle or lost, and its objects go before it does.
        unsafe {
            let _ = self.device.device_wait_idle();
            self.destroy_from(0);
            self.device.destroy_device(None);
            self.instance.destroy_instance(None);
        }
    }
}
