//! Sparse buffers and images.

use ash::vk;

use crate::gpu::{Binding, Gpu, Image, View, sampler_info, texture_info};
use crate::record;
use crate::support::{glsl, gpu, on_every_tier};

const BLOCK: u64 = 1 << 16;
const WORDS: usize = BLOCK as usize / 4;

/// Blocks of memory, each filled with one word, and where they are mapped.
fn blocks(gpu: &Gpu, needs: vk::MemoryRequirements, words: &[u32]) -> (vk::DeviceMemory, *mut u32) {
    assert_eq!(needs.alignment, BLOCK);
    let info = vk::MemoryAllocateInfo::default().allocation_size(words.len() as u64 * BLOCK);
    let info = info.memory_type_index(needs.memory_type_bits.trailing_zeros());
    let memory = gpu.own(raw!(gpu.device.allocate_memory(&info, None)).unwrap());
    let start = raw!(gpu.device.map_memory(memory, 0, vk::WHOLE_SIZE, Default::default())).unwrap().cast::<u32>();
    let mapped = raw!(std::slice::from_raw_parts_mut(start, words.len() * WORDS));
    mapped.chunks_mut(WORDS).zip(words).for_each(|(block, &word)| block.fill(word));
    (memory, start)
}

fn bind(gpu: &Gpu, info: vk::BindSparseInfo) {
    let fence = super::fence(gpu);
    raw!(gpu.device.queue_bind_sparse(gpu.queue, &[info], fence)).unwrap();
    raw!(gpu.device.wait_for_fences(&[fence], true, u64::MAX)).unwrap();
}

#[test]
fn a_buffer_is_made_of_the_blocks_that_are_bound_to_it_now() {
    use vk::{BufferCreateFlags as Flags, BufferUsageFlags as Usage};
    let gpu = gpu();
    let info = vk::BufferCreateInfo::default().size(4 * BLOCK).usage(Usage::TRANSFER_SRC | Usage::TRANSFER_DST);
    let info = info.flags(Flags::SPARSE_BINDING | Flags::SPARSE_RESIDENCY | Flags::SPARSE_ALIASED);
    let buffer = gpu.own(raw!(gpu.device.create_buffer(&info, None)).unwrap());
    let (memory, mapped) = blocks(&gpu, raw!(gpu.device.get_buffer_memory_requirements(buffer)), &[10, 20]);
    let map = |place: u64, memory, block: u64| {
        let range = vk::SparseMemoryBind::default().resource_offset(place * BLOCK).size(BLOCK);
        let ranges = [range.memory(memory).memory_offset(block * BLOCK)];
        let binds = [vk::SparseBufferMemoryBindInfo::default().buffer(buffer).binds(&ranges)];
        bind(&gpu, vk::BindSparseInfo::default().buffer_binds(&binds));
    };
    let contents = || {
        let (copy, all) = (gpu.empty_buffer(4 * BLOCK as usize), vk::BufferCopy::default().size(4 * BLOCK));
        gpu.run(|commands| record!(commands.cmd_copy_buffer(buffer, copy.handle, &[all])));
        Vec::from_iter(gpu.read::<u32>(copy).into_iter().step_by(WORDS))
    };
    [(0, 1), (2, 0), (3, 1)].into_iter().for_each(|(place, block)| map(place, memory, block));
    assert_eq!(contents(), [20, 0, 10, 20]);
    gpu.run(|commands| record!(commands.cmd_fill_buffer(buffer, 3 * BLOCK, BLOCK, 21)));
    map(2, vk::DeviceMemory::null(), 0);
    assert_eq!(contents(), [21, 0, 0, 21]);
    assert_eq!(raw!([*mapped, *mapped.add(WORDS)]), [10, 21]);
}

#[test]
fn a_shader_learns_which_blocks_of_an_image_are_resident_and_their_texels_move_with_the_memory() {
    const SIDE: u32 = 128;
    let source = "#extension GL_ARB_sparse_texture2 : require
        layout(local_size_x = 4) in;
        layout(binding = 0) uniform usampler2D image;
        layout(binding = 1) buffer Results { int results[]; };
        void main() {
            uint i = gl_LocalInvocationIndex;
            uvec4 texel;
            int code = sparseTexelFetchARB(image, ivec2(i % 2, i / 2) * 128 + 5, 0, texel);
            results[i] = sparseTexelsResidentARB(code) ? int(texel.r) : -1;
        }";
    let results = on_every_tier(|gpu| {
        let flags = vk::ImageCreateFlags::SPARSE_BINDING | vk::ImageCreateFlags::SPARSE_RESIDENCY;
        let info = texture_info(vk::Format::R32_UINT, 2 * SIDE, 2 * SIDE).flags(flags);
        let handle = gpu.own(raw!(gpu.device.create_image(&info, None)).unwrap());
        let image = Image { handle, info, view: View::default() };
        let (memory, _) = blocks(gpu, raw!(gpu.device.get_image_memory_requirements(handle)), &[0, 0]);
        let map = |[x, y]: [i32; 2], memory, block: u64| {
            let blocks = [vk::SparseImageMemoryBind::default()
                .subresource(vk::ImageSubresource::default().aspect_mask(vk::ImageAspectFlags::COLOR))
                .offset(vk::Offset3D { x: x * SIDE as i32, y: y * SIDE as i32, z: 0 })
                .extent(vk::Extent3D { width: SIDE, height: SIDE, depth: 1 })
                .memory(memory)
                .memory_offset(block * BLOCK)];
            let binds = [vk::SparseImageMemoryBindInfo::default().image(handle).binds(&blocks)];
            bind(gpu, vk::BindSparseInfo::default().image_binds(&binds));
        };
        let texture =
            Binding::Texture(gpu.view(&image, image.view_info()), gpu.sampler(sampler_info(vk::Filter::NEAREST)));
        let results = gpu.buffer(&[0i32; 4]);
        let pipeline = gpu.compute(&glsl("comp", source), gpu.bindings(&[texture, Binding::Storage(results)]));
        let look = || {
            gpu.run(|commands| {
                commands.bind(pipeline);
                commands.dispatch([1; 3]);
            });
            gpu.read::<i32>(results)
        };
        map([0, 0], memory, 1);
        map([1, 1], memory, 0);
        let quarters = (0..4 * SIDE * SIDE).map(|i| 1 + i / SIDE % 2 + i / (2 * SIDE * SIDE) * 2);
        gpu.write_image(&image, image.level(0), &Vec::from_iter(quarters));
        let before = look();
        map([1, 1], vk::DeviceMemory::null(), 0);
        map([1, 0], memory, 0);
        [before, look()].concat()
    });
    assert_eq!(results, [1, -1, -1, 4, 1, 4, -1, -1]);
}
