//! Reads at the far end of a buffer: before a page that cannot be read, and past 2 GiB.

use std::ffi::c_void;
use std::ptr;

use ash::vk::{self, ExternalMemoryHandleTypeFlags as Handles, Format as F};

use super::canvas::FLOAT;
use crate::gpu::{Attachment, Binding, Buffer, Gpu, Graphics, Options, Pass, target_info};
use crate::record;
use crate::support::{extensions, glsl, on_every_tier_with};

const PAGE: usize = 4096;

fn options() -> Options<'static> {
    extensions(&[vk::EXT_EXTERNAL_MEMORY_HOST_NAME, vk::EXT_VERTEX_INPUT_DYNAMIC_STATE_NAME])
}

#[cfg(unix)]
fn page_before_a_cliff() -> *mut c_void {
    use rustix::mm::{self, MapFlags, MprotectFlags, ProtFlags};
    let (size, access) = (rustix::param::page_size(), ProtFlags::READ | ProtFlags::WRITE);
    unsafe {
        let cliff = mm::mmap_anonymous(ptr::null_mut(), 2 * size, access, MapFlags::PRIVATE).unwrap().byte_add(size);
        mm::mprotect(cliff, size, MprotectFlags::empty()).unwrap();
        cliff.byte_sub(PAGE)
    }
}

#[cfg(windows)]
fn page_before_a_cliff() -> *mut c_void {
    use windows_sys::Win32::System::Memory::{MEM_COMMIT, MEM_RESERVE, PAGE_READWRITE, VirtualAlloc};
    unsafe {
        let both = VirtualAlloc(ptr::null(), 2 * PAGE, MEM_RESERVE, PAGE_READWRITE);
        VirtualAlloc(both, PAGE, MEM_COMMIT, PAGE_READWRITE)
    }
}

/// A buffer that fills one page of the application's own, and ends with `last`. The next page cannot be read.
fn before_a_cliff(gpu: &Gpu, last: &[u8]) -> Buffer {
    let mut buffer = gpu.empty_buffer(PAGE);
    let mut external = vk::ExternalMemoryBufferCreateInfo::default().handle_types(Handles::HOST_ALLOCATION_EXT);
    use vk::BufferUsageFlags as Usage;
    let usage = Usage::STORAGE_BUFFER | Usage::VERTEX_BUFFER | Usage::UNIFORM_TEXEL_BUFFER;
    let info = vk::BufferCreateInfo::default().size(PAGE as u64).usage(usage).push_next(&mut external);
    unsafe {
        let page = page_before_a_cliff();
        page.cast::<u8>().add(PAGE - last.len()).copy_from(last.as_ptr(), last.len());
        buffer.handle = gpu.own(gpu.device.create_buffer(&info, None).unwrap());
        assert_eq!(gpu.device.get_buffer_memory_requirements(buffer.handle).size, PAGE as u64);
        let mut import =
            vk::ImportMemoryHostPointerInfoEXT::default().handle_type(Handles::HOST_ALLOCATION_EXT).host_pointer(page);
        let info = vk::MemoryAllocateInfo::default().allocation_size(PAGE as u64).push_next(&mut import);
        let memory = gpu.own(gpu.device.allocate_memory(&info, None).unwrap());
        gpu.device.bind_buffer_memory(buffer.handle, memory, 0).unwrap();
    }
    buffer
}

/// Unsigned formats of every size, with the bytes of each component and how many components there are.
const FORMATS: [(F, usize, usize); 8] = [
    (F::R8_UINT, 1, 1),
    (F::R8G8_UINT, 1, 2),
    (F::R8G8B8_UINT, 1, 3),
    (F::R32_UINT, 4, 1),
    (F::R16G16B16_UINT, 2, 3),
    (F::R32G32_UINT, 4, 2),
    (F::R32G32B32_UINT, 4, 3),
    (F::R32G32B32A32_UINT, 4, 4),
];

/// The bytes of the components 1, 2 and so on, and what a shader reads of them.
fn counting(width: usize, count: usize) -> (Vec<u8>, [f32; 4]) {
    let bytes = (1..=count as u32).flat_map(|value| value.to_le_bytes().into_iter().take(width)).collect();
    (bytes, [0, 1, 2, 3].map(|index| if index < count { index + 1 } else { index / 3 } as f32))
}

#[test]
fn a_shader_reads_no_byte_past_its_buffer() {
    for (ty, width, count) in [("uint8_t", 1, 1), ("uint16_t", 2, 1), ("uint", 4, 1), ("uvec2", 4, 2), ("uvec3", 4, 3)]
    {
        let (start, last) = (PAGE % (width * count), PAGE / (width * count) - 1);
        let source = format!(
            "#extension GL_EXT_shader_explicit_arithmetic_types : require
            #extension GL_EXT_scalar_block_layout : require
            layout(local_size_x = 32) in;
            layout(binding = 0, scalar) readonly buffer In {{ layout(offset = {start}) {ty} items[]; }};
            layout(binding = 1) buffer Out {{ uint y[]; }};
            void main() {{ uint i = gl_LocalInvocationIndex; y[i] = uint(items[{last} - i % 5].x); }}"
        );
        let read: Vec<u32> = on_every_tier_with(options, |gpu| {
            let buffers = [before_a_cliff(gpu, &counting(width, count).0), gpu.empty_buffer(32 * 4)];
            let pipeline = gpu.compute(&glsl("comp", &source), gpu.bindings(&buffers.map(Binding::Storage)));
            gpu.run(|commands| {
                commands.bind(pipeline);
                commands.dispatch([1, 1, 1]);
            });
            gpu.read(buffers[1])
        });
        assert_eq!(read, Vec::from_iter((0..32).map(|index| u32::from(index % 5 == 0))), "{ty}");
    }
}

/// Draws a point with the attribute of one vertex or instance as its colour.
struct Probe {
    format: F,
    offset: u32,
    stride: u32,
    rate: vk::VertexInputRate,
    is_dynamic: bool,
}

impl Probe {
    fn all(format: F, offset: u32, stride: u32) -> impl Iterator<Item = Self> {
        [vk::VertexInputRate::VERTEX, vk::VertexInputRate::INSTANCE]
            .into_iter()
            .flat_map(move |rate| [false, true].map(|is_dynamic| Self { format, offset, stride, rate, is_dynamic }))
    }

    fn read(&self, gpu: &Gpu, buffer: Buffer, index: u32) -> [f32; 4] {
        let vertex = "layout(location = 0) in uvec4 item;
            layout(location = 0) out vec4 value;
            void main() { value = vec4(item); gl_Position = vec4(0, 0, 0, 1); gl_PointSize = 1; }";
        let fragment = "layout(location = 0) flat in vec4 value; layout(location = 0) out vec4 color; void main() { color = value; }";
        let target = gpu.image(target_info(FLOAT, 1, 1));
        let pass = Pass::new(&[Attachment::color(target.view, [-1.0; 4])]);
        let mut state = Graphics::new(&glsl("vert", vertex), &glsl("frag", fragment), gpu.bindings(&[]), &pass)
            .vertex_buffer(self.rate, self.stride, &[(self.format, self.offset)]);
        state.assembly.topology = vk::PrimitiveTopology::POINT_LIST;
        state.dynamic.extend(self.is_dynamic.then_some(vk::DynamicState::VERTEX_INPUT_EXT));
        let pipeline = gpu.graphics(&state);
        let binding =
            vk::VertexInputBindingDescription2EXT::default().stride(self.stride).input_rate(self.rate).divisor(1);
        let attribute = vk::VertexInputAttributeDescription2EXT::default().format(self.format).offset(self.offset);
        let extension = ash::ext::vertex_input_dynamic_state::Device::new(&gpu.instance, &gpu.device);
        gpu.run(|commands| {
            commands.render(&pass, || {
                commands.bind(pipeline);
                if self.is_dynamic {
                    unsafe { extension.cmd_set_vertex_input(commands.handle, &[binding], &[attribute]) };
                }
                commands.vertex_buffers(&[buffer]);
                record!(commands.cmd_draw(1, 1, index, index));
            });
        });
        gpu.pixels(&target)[0]
    }
}

#[test]
fn a_vertex_or_a_texel_is_read_without_a_byte_past_its_buffer() {
    for (format, width, count) in FORMATS {
        let ((bytes, wanted), size) = (counting(width, count), width * count);
        let read = on_every_tier_with(options, |gpu| {
            let buffer = before_a_cliff(gpu, &bytes);
            let probes = Probe::all(format, (PAGE % size) as u32, size as u32);
            probes.map(|probe| probe.read(gpu, buffer, (PAGE / size - 1) as u32)).collect()
        });
        assert_eq!(read, [wanted; 4], "{format:?}");
        if PAGE.is_multiple_of(size) {
            let source = "layout(binding = 0) uniform usamplerBuffer texels;
                layout(location = 0) out vec4 color;
                void main() { color = vec4(texelFetch(texels, textureSize(texels) - 1 - int(gl_FragCoord.x))); }";
            let read = on_every_tier_with(options, |gpu| {
                let view = gpu.buffer_view(before_a_cliff(gpu, &bytes), format);
                crate::support::shade(gpu, &glsl("frag", source), &[Binding::UniformTexels(view)], [2, 1])
            });
            assert_eq!(read[0], wanted, "{format:?}");
        }
    }
}

#[test]
fn vertices_are_found_all_through_the_largest_buffer_and_none_past_its_end() {
    const STRIDE: u32 = 32;
    for (format, width, count) in [FORMATS[3], FORMATS[6]] {
        let (bytes, wanted) = counting(width, count);
        let inside = [1 << 25, (1 << 26) + 5, (1 << 27) - 1];
        let read = on_every_tier_with(options, |gpu| {
            let buffer = gpu.empty_buffer(1 << 32);
            inside.iter().for_each(|&index| gpu.write(buffer, index as usize * STRIDE as usize, &bytes));
            // The last one's offset wraps to that of the first.
            let indices = || inside.into_iter().chain([(1 << 27) + inside[0]]);
            let probes = Probe::all(format, 0, STRIDE);
            probes.flat_map(|probe| indices().map(move |index| probe.read(gpu, buffer, index))).collect()
        });
        assert_eq!(read, [[wanted, wanted, wanted, [0.0, 0.0, 0.0, 1.0]]; 4].concat(), "{format:?}");
    }
}
