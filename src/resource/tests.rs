#![allow(unsafe_code)]

use std::sync::Arc;

use ash::vk::{self, DescriptorType as Kind};

use super::*;
use crate::fixture::{self, TestImage, describe};
use crate::format::Format;

fn binding(binding: u32, kind: Kind, count: u32) -> BindingDescription {
    let (stages, flags) = (vk::ShaderStageFlags::ALL, vk::DescriptorBindingFlags::empty());
    BindingDescription { binding, kind, count, stages, flags, immutable_samplers: vec![] }
}

fn layout(bindings: Vec<BindingDescription>) -> Arc<SetLayout> {
    Arc::new(SetLayout::new(bindings))
}

fn contents(set: &DescriptorSet, slots: usize) -> Vec<[u64; 2]> {
    let mut words = vec![[0; 2]; slots];
    // SAFETY: the set has this many slots.
    let source = unsafe { Span::new(set.address(), slots * DESCRIPTOR_BYTES as usize) };
    crate::transfer::copy_buffer(&crate::workers::Workers::new(1), source, fixture::span(&mut words));
    words
}

fn buffer(address: usize) -> Descriptor<'static> {
    // SAFETY: it is never accessed.
    Descriptor::Buffer(unsafe { Span::new(address, 4) })
}

#[test]
fn writes_and_copies_run_on_into_the_next_binding() {
    let layout = layout(vec![
        binding(5, Kind::STORAGE_BUFFER, 2),
        binding(1, Kind::STORAGE_BUFFER, 2),
        binding(3, Kind::STORAGE_BUFFER, 0),
    ]);
    let [source, target] = [0; 2].map(|_| DescriptorSet::new(layout.clone(), 0).unwrap());
    source.write(Element { binding: 1, index: 1 }, [buffer(10), buffer(20), buffer(30)]);
    assert_eq!(contents(&source, 5)[1..], [[0, 0], [10, 4], [20, 4], [30, 4]]);
    target.copy(Element { binding: 1, index: 0 }, &source, Element { binding: 5, index: 0 }, 2);
    assert_eq!(contents(&target, 5)[1..], [[20, 4], [30, 4], [0, 0], [0, 0]]);
}

#[test]
fn inline_blocks_are_addressed_by_the_byte() {
    let set = DescriptorSet::new(layout(vec![binding(0, Kind::INLINE_UNIFORM_BLOCK, 24)]), 0).unwrap();
    set.write_inline(Element { binding: 0, index: 12 }, &[1, 2, 3, 4, 5, 6, 7, 8]);
    set.copy(Element { binding: 0, index: 0 }, &set, Element { binding: 0, index: 16 }, 4);
    assert_eq!(contents(&set, 3)[1..], [[0x0807_0605, 0x0403_0201 << 32], [0x0807_0605, 0]]);
}

#[test]
fn an_immutable_sampler_survives_a_write() {
    let immutable_samplers = vec![Arc::new(Sampler::new(&Default::default()))];
    let layout = layout(vec![BindingDescription { immutable_samplers, ..binding(0, Kind::COMBINED_IMAGE_SAMPLER, 1) }]);
    let set = DescriptorSet::new(layout.clone(), 0).unwrap();
    set.write(Element { binding: 0, index: 0 }, [Descriptor::Image(None, Some(&Sampler::new(&Default::default())))]);
    assert_eq!(
        contents(&set, 2)[1][1],
        Arc::as_ptr(&layout.bindings[0].description.immutable_samplers[0]).addr() as u64
    );
}

#[test]
fn a_set_starts_with_its_variable_count() {
    let flags = vk::DescriptorBindingFlags::VARIABLE_DESCRIPTOR_COUNT;
    let layout = layout(vec![BindingDescription { flags, ..binding(0, Kind::SAMPLED_IMAGE, 1000) }]);
    assert_eq!(contents(&DescriptorSet::new(layout, 7).unwrap(), 1), [[7, 0]]);
}

#[test]
fn dynamic_offsets_count_from_the_start_of_each_set() {
    let first = layout(vec![binding(0, Kind::UNIFORM_BUFFER_DYNAMIC, 3)]);
    let last = layout(vec![binding(0, Kind::STORAGE_BUFFER_DYNAMIC, 2), binding(1, Kind::UNIFORM_BUFFER_DYNAMIC, 1)]);
    let shader = PipelineLayout::new(vec![Some(first), None, Some(last)]).shader_layout(vk::ShaderStageFlags::COMPUTE);
    let kinds: Vec<_> = shader.bindings.iter().map(|binding| binding.kind).collect();
    assert_eq!(kinds, [0, 0, 2].map(BindingKind::DynamicBuffers));
}

#[test]
fn an_image_may_be_as_large_as_advertised_and_no_larger() {
    let size = |format, side| {
        Image::new(describe(format, [side, side, 1])).map(|image| image.requirements(Default::default()).size)
    };
    assert_eq!(size(vk::Format::R16G16B16A16_SFLOAT, 16384), Ok(1 << 31));
    assert_eq!(size(vk::Format::R32G32B32A32_SFLOAT, 16384), Err(vk::Result::ERROR_OUT_OF_DEVICE_MEMORY));
    assert_eq!(size(vk::Format::R32G32B32A32_SFLOAT, u32::MAX), Err(vk::Result::ERROR_OUT_OF_DEVICE_MEMORY));
    assert_eq!(Memory::allocate(u64::MAX).err(), Some(vk::Result::ERROR_OUT_OF_DEVICE_MEMORY));
}

#[test]
fn linear_rows_have_no_gaps() {
    let description = ImageDescription { layers: 2, ..describe(vk::Format::R8G8B8A8_UNORM, [256, 3, 1]) };
    let image = Image::new(ImageDescription { tiling: vk::ImageTiling::LINEAR, ..description }).unwrap();
    let layout = image.subresource_layout(vk::ImageSubresource::default().array_layer(1));
    assert_eq!([layout.offset, layout.size, layout.row_pitch], [3072, 3072, 1024]);
}

#[test]
fn a_buffer_view_too_short_for_a_texel_is_null() {
    let format = Format::known(vk::Format::R32_UINT);
    assert!(BufferView::new(fixture::span(&mut [0u8; 3]), format, crate::abi::Isa::Portable).texture.is_none());
}

#[test]
fn a_larger_image_never_needs_less_memory() {
    use vk::Format as F;
    let sides = [1, 255, 256, 257, 1024, 1030, 1280, 1290, 4095, 4096, 4097, 8192, 8200, 16384];
    let formats =
        [F::R8_UNORM, F::R8G8B8A8_UNORM, F::D32_SFLOAT_S8_UINT, F::BC1_RGB_UNORM_BLOCK, F::ASTC_8X8_UNORM_BLOCK];
    for (format, layers) in formats.into_iter().flat_map(|format| [(format, 1), (format, 7)]) {
        let needs = |width: u32, height: u32| {
            let levels = width.max(height).ilog2() + 1;
            let image = Image::new(ImageDescription { layers, levels, ..describe(format, [width, height, 1]) });
            image.map_or(u64::MAX, |image| image.requirements(vk::ImageAspectFlags::empty()).size)
        };
        for other in sides {
            assert!(sides.map(|side| needs(side, other)).is_sorted(), "{format:?}, {other} high");
            assert!(sides.map(|side| needs(other, side)).is_sorted(), "{format:?}, {other} wide");
        }
    }
}

#[test]
fn the_chroma_of_a_frame_of_odd_size_rounds_up() {
    use vk::Format as F;
    for (format, size) in [(F::G8_B8_R8_3PLANE_420_UNORM, [50, 26]), (F::G16_B16R16_2PLANE_422_UNORM, [50, 51])] {
        let chroma = TestImage::new(describe(format, [99, 51, 1])).image.surface(vk::ImageAspectFlags::PLANE_1, 0);
        assert_eq!([chroma.width, chroma.height], size);
    }
}
