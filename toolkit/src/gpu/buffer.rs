//! Buffers that the host reads and writes directly.

use ash::vk;
use bytemuck::Pod;

use super::Gpu;

/// A mapped buffer that is good for every use.
#[derive(Clone, Copy, Debug)]
pub struct Buffer {
    pub handle: vk::Buffer,
    pub size: usize,
    mapped: *mut u8,
}

impl Gpu {
    /// A buffer whose contents are undefined.
    pub fn empty_buffer(&self, size: usize) -> Buffer {
        self.empty_buffer_for(size, vk::BufferUsageFlags::empty())
    }

    /// Also good for a use that needs an extension.
    pub fn empty_buffer_for(&self, size: usize, further: vk::BufferUsageFlags) -> Buffer {
        use vk::BufferUsageFlags as Usage;
        let usage = further
            | Usage::TRANSFER_SRC
            | Usage::TRANSFER_DST
            | Usage::UNIFORM_TEXEL_BUFFER
            | Usage::STORAGE_TEXEL_BUFFER
            | Usage::UNIFORM_BUFFER
            | Usage::STORAGE_BUFFER
            | Usage::INDEX_BUFFER
            | Usage::VERTEX_BUFFER
            | Usage::INDIRECT_BUFFER
            | Usage::SHADER_DEVICE_ADDRESS;
        let info = vk::BufferCreateInfo::default().size(size as u64).usage(usage);
        let device = &self.device;
        // SAFETY: the buffer gets memory of its own that meets its requirements.
        unsafe {
            let handle = self.own(device.create_buffer(&info, None).expect("vkCreateBuffer"));
            let needs = device.get_buffer_memory_requirements(handle);
            let memory = self.allocate(needs, vk::MemoryAllocateFlags::DEVICE_ADDRESS);
            device.bind_buffer_memory(handle, memory, 0).expect("vkBindBufferMemory");
            let mapped = device.map_memory(memory, 0, vk::WHOLE_SIZE, Default::default()).expect("vkMapMemory");
            Buffer { handle, size, mapped: mapped.cast() }
        }
    }

    pub fn buffer<T: Pod>(&self, contents: &[T]) -> Buffer {
        let buffer = self.empty_buffer(size_of_val(contents));
        self.write(buffer, 0, contents);
        buffer
    }

    /// Writes `items` from the item with index `first` on.
    pub fn write<T: Pod>(&self, buffer: Buffer, first: usize, items: &[T]) {
        let (offset, bytes) = (first * size_of::<T>(), bytemuck::cast_slice::<T, u8>(items));
        assert!(offset + bytes.len() <= buffer.size, "the write ends past the buffer");
        // SAFETY: the range is inside the mapping, and no submitted work is pending.
        unsafe { buffer.mapped.add(offset).copy_from_nonoverlapping(bytes.as_ptr(), bytes.len()) }
    }

    pub fn read<T: Pod>(&self, buffer: Buffer) -> Vec<T> {
        let mut items = vec![T::zeroed(); buffer.size / size_of::<T>()];
        let bytes = bytemuck::cast_slice_mut::<T, u8>(&mut items);
        // SAFETY: the range is inside the mapping, and no submitted work is pending.
        unsafe { buffer.mapped.copy_to_nonoverlapping(bytes.as_mut_ptr(), bytes.len()) };
        items
    }

    pub fn address(&self, buffer: Buffer) -> u64 {
        // SAFETY: every buffer is made with the usage and the memory flag that an address needs.
        unsafe { self.device.get_buffer_device_address(&vk::BufferDeviceAddressInfo::default().buffer(buffer.handle)) }
    }

    pub fn buffer_view(&self, buffer: Buffer, format: vk::Format) -> vk::BufferView {
        let info = vk::BufferViewCreateInfo::default().buffer(buffer.handle).format(format).range(vk::WHOLE_SIZE);
        // SAFETY: the buffer is bound and has texel usage.
        self.own(unsafe { self.device.create_buffer_view(&info, None) }.expect("vkCreateBufferView"))
    }
}
