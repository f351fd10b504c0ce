//! Allocation callbacks, private data, enumeration, and refusals with their messages.

use std::alloc::{self, Layout};
use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::ffi::c_void;

use ash::prelude::VkResult;
use ash::vk;

use super::{fence, instance};
use crate::support::{Child, entry, gpu};

/// Gives out a limited number of blocks.
#[derive(Default)]
struct Heap {
    budget: Cell<u32>,
    live: RefCell<HashMap<usize, Layout>>,
}

impl Heap {
    fn callbacks(&self) -> vk::AllocationCallbacks<'_> {
        extern "system" fn allocate(
            heap: *mut c_void,
            size: usize,
            align: usize,
            _: vk::SystemAllocationScope,
        ) -> *mut c_void {
            let (heap, layout) = (raw!(&*heap.cast::<Heap>()), Layout::from_size_align(size, align).unwrap());
            let Some(budget) = heap.budget.get().checked_sub(1) else { return std::ptr::null_mut() };
            heap.budget.set(budget);
            let block = raw!(alloc::alloc(layout));
            heap.live.borrow_mut().insert(block.addr(), layout);
            block.cast()
        }
        extern "system" fn free(heap: *mut c_void, block: *mut c_void) {
            let layout = raw!(&*heap.cast::<Heap>()).live.borrow_mut().remove(&block.addr()).expect("a live block");
            raw!(alloc::dealloc(block.cast(), layout));
        }
        let callbacks = vk::AllocationCallbacks::default().user_data(std::ptr::from_ref(self).cast_mut().cast());
        callbacks.pfn_allocation(Some(allocate)).pfn_free(Some(free))
    }
}

/// Only the instance is given callbacks, so the others must inherit them.
fn make_and_destroy_objects(entry: &ash::Entry, callbacks: &vk::AllocationCallbacks) -> VkResult<()> {
    let instance = raw!(entry.create_instance(&Default::default(), Some(callbacks)))?;
    let physical = raw!(instance.enumerate_physical_devices())?[0];
    let queues = [vk::DeviceQueueCreateInfo::default().queue_priorities(&[1.0; 2])];
    let info = vk::DeviceCreateInfo::default().queue_create_infos(&queues);
    let result = raw!(instance.create_device(physical, &info, None)).and_then(|device| {
        let result = raw!(device.create_command_pool(&Default::default(), None)).and_then(|pool| {
            let info = vk::CommandBufferAllocateInfo::default().command_pool(pool).command_buffer_count(3);
            let result = raw!(device.allocate_command_buffers(&info));
            raw!(device.destroy_command_pool(pool, None));
            result.map(drop)
        });
        raw!(device.destroy_device(None));
        result
    });
    raw!(instance.destroy_instance(Some(callbacks)));
    result
}

#[test]
fn a_failed_callback_at_any_point_gives_out_of_host_memory_and_leaks_nothing() {
    // An instance, a physical device, a device, two queues, a pool and three buffers.
    const OBJECTS: u32 = 9;
    for budget in 0..=OBJECTS {
        let heap = Heap { budget: budget.into(), ..Heap::default() };
        let result = entry(|entry| make_and_destroy_objects(entry, &heap.callbacks()));
        assert_eq!(result, if budget < OBJECTS { Err(vk::Result::ERROR_OUT_OF_HOST_MEMORY) } else { Ok(()) });
        assert_eq!((heap.budget.get(), heap.live.borrow().len()), (0, 0));
    }
}

#[test]
fn an_impossible_allocation_gives_out_of_device_memory() {
    let (gpu, info) = (gpu(), vk::MemoryAllocateInfo::default().allocation_size(1 << 60));
    assert_eq!(raw!(gpu.device.allocate_memory(&info, None)), Err(vk::Result::ERROR_OUT_OF_DEVICE_MEMORY));
}

#[test]
fn the_memory_budget_follows_what_is_allocated() {
    const BYTES: u64 = 48 << 20;
    // Usage is counted for the whole process.
    let child = Child::define("budget", |_| {
        let gpu = gpu();
        let usage = || {
            let mut budget = vk::PhysicalDeviceMemoryBudgetPropertiesEXT::default();
            let mut properties = vk::PhysicalDeviceMemoryProperties2::default().push_next(&mut budget);
            raw!(gpu.instance.get_physical_device_memory_properties2(gpu.physical, &mut properties));
            let heap = properties.memory_properties.memory_heaps[0].size;
            assert!((budget.heap_usage[0] + 1..=heap).contains(&budget.heap_budget[0]), "{budget:?}");
            assert_eq!([budget.heap_usage[1], budget.heap_budget[1]], [0, 0]);
            budget.heap_usage[0]
        };
        let before = usage();
        let info = vk::MemoryAllocateInfo::default().allocation_size(BYTES);
        let memory = raw!(gpu.device.allocate_memory(&info, None)).unwrap();
        assert_eq!(usage(), before + BYTES);
        raw!(gpu.device.free_memory(memory, None));
        assert_eq!(usage(), before);
        Vec::new()
    });
    child.run();
}

#[test]
fn private_data_belongs_to_one_slot_and_one_object() {
    let gpu = gpu();
    let device = &gpu.device;
    let new_slot = || raw!(device.create_private_data_slot(&Default::default(), None)).unwrap();
    let (slot, other_slot, [first, second]) = (new_slot(), new_slot(), [fence(&gpu), fence(&gpu)]);
    raw!(device.set_private_data(first, slot, 1)).unwrap();
    raw!(device.set_private_data(first, slot, 2)).unwrap();
    let values = [(first, slot), (first, other_slot), (second, slot)];
    assert_eq!(values.map(|(object, slot)| raw!(device.get_private_data(object, slot))), [2, 0, 0]);

    raw!(device.destroy_private_data_slot(slot, None));
    let successor = new_slot();
    assert_eq!(raw!(device.get_private_data(first, successor)), 0);
    [successor, other_slot].into_iter().for_each(|slot| raw!(device.destroy_private_data_slot(slot, None)));
}

#[test]
fn the_largest_variable_count_does_not_depend_on_the_count_asked_about() {
    let gpu = gpu();
    let largest = |kind, count| {
        let bindings = [vk::DescriptorSetLayoutBinding::default().descriptor_type(kind).descriptor_count(count)];
        let flags = [vk::DescriptorBindingFlags::VARIABLE_DESCRIPTOR_COUNT];
        let mut flags = vk::DescriptorSetLayoutBindingFlagsCreateInfo::default().binding_flags(&flags);
        let info = vk::DescriptorSetLayoutCreateInfo::default().bindings(&bindings).push_next(&mut flags);
        let mut variable = vk::DescriptorSetVariableDescriptorCountLayoutSupport::default();
        let mut support = vk::DescriptorSetLayoutSupport::default().push_next(&mut variable);
        raw!(gpu.device.get_descriptor_set_layout_support(&info, &mut support));
        variable.max_variable_descriptor_count
    };
    assert_eq!([0, 4].map(|count| largest(vk::DescriptorType::SAMPLER, count)), [1 << 22; 2]);
    assert_eq!([0, 4].map(|count| largest(vk::DescriptorType::INLINE_UNIFORM_BLOCK, count)), [4096; 2]);
}

#[test]
fn a_short_array_is_filled_and_reported_incomplete() {
    let gpu = gpu();
    let enumerate = gpu.instance.fp_v1_0().enumerate_device_extension_properties;
    let (mut count, mut items) = (2, [vk::ExtensionProperties::default(); 3]);
    assert_eq!(raw!(enumerate(gpu.physical, std::ptr::null(), &mut count, items.as_mut_ptr())), vk::Result::INCOMPLETE);
    assert_eq!((count, items.map(|item| item.spec_version > 0)), (2, [true, true, false]));
}

#[test]
fn refusals_reach_messengers_and_name_what_is_missing() {
    extern "system" fn listen(
        _: vk::DebugUtilsMessageSeverityFlagsEXT,
        _: vk::DebugUtilsMessageTypeFlagsEXT,
        data: *const vk::DebugUtilsMessengerCallbackDataEXT,
        heard: *mut c_void,
    ) -> vk::Bool32 {
        let message = raw!((*data).message_as_c_str()).unwrap().to_string_lossy();
        raw!(&*heard.cast::<RefCell<Vec<String>>>()).borrow_mut().push(message.into_owned());
        vk::FALSE
    }
    let extensions = [vk::EXT_DEBUG_UTILS_NAME.as_ptr()];
    let (utils, instance, physical) = entry(|entry| {
        let info = vk::InstanceCreateInfo::default().enabled_extension_names(&extensions);
        let (instance, physical) = instance(entry, vk::API_VERSION_1_3, info);
        (ash::ext::debug_utils::Instance::new(entry, &instance), instance, physical)
    });
    let heard = RefCell::new(Vec::<String>::new());
    let info = vk::DebugUtilsMessengerCreateInfoEXT::default()
        .message_severity(vk::DebugUtilsMessageSeverityFlagsEXT::ERROR)
        .message_type(vk::DebugUtilsMessageTypeFlagsEXT::GENERAL)
        .pfn_user_callback(Some(listen))
        .user_data((&raw const heard).cast_mut().cast());
    let messenger = raw!(utils.create_debug_utils_messenger(&info, None)).unwrap();

    let refusal = |info| raw!(instance.create_device(physical, &info, None)).err().unwrap();
    let sparse = vk::PhysicalDeviceFeatures::default().sparse_residency16_samples(true);
    let video = [vk::KHR_VIDEO_QUEUE_NAME.as_ptr()];
    let info = vk::DeviceCreateInfo::default();
    assert_eq!(refusal(info.enabled_features(&sparse)), vk::Result::ERROR_FEATURE_NOT_PRESENT);
    assert_eq!(refusal(info.enabled_extension_names(&video)), vk::Result::ERROR_EXTENSION_NOT_PRESENT);
    raw!(utils.destroy_debug_utils_messenger(messenger, None));
    assert_eq!(refusal(info.enabled_features(&sparse)), vk::Result::ERROR_FEATURE_NOT_PRESENT);
    raw!(instance.destroy_instance(None));

    let expected = [
        "vkCreateDevice: Kiln lacks the features [SparseResidency16Samples]",
        "vkCreateDevice: Kiln lacks \"VK_KHR_video_queue\"",
    ];
    assert_eq!(*heard.borrow(), expected);
}
