//! Descriptor sets, with layouts derived from what they hold.

use ash::vk;

use super::{Buffer, Gpu, Structure, View};

pub(super) const PUSH_CONSTANTS: vk::PushConstantRange =
    vk::PushConstantRange { stage_flags: vk::ShaderStageFlags::ALL, offset: 0, size: 128 };

#[derive(Clone, Copy)]
pub enum Binding<'a> {
    Uniform(Buffer),
    Storage(Buffer),
    UniformTexels(vk::BufferView),
    StorageTexels(vk::BufferView),
    /// A combined image and sampler.
    Texture(View, vk::Sampler),
    SampledImage(View),
    StorageImage(View),
    Sampler(vk::Sampler),
    Structure(Structure),
    /// Descriptors of one kind.
    Array(&'a [Binding<'a>]),
}

/// Set 0, and a pipeline layout of that set and 128 bytes of push constants. Every stage sees both.
#[derive(Clone, Copy, Debug)]
pub struct Bindings {
    pub set: vk::DescriptorSet,
    pub set_layout: vk::DescriptorSetLayout,
    pub layout: vk::PipelineLayout,
}

impl Binding<'_> {
    fn kind(&self) -> vk::DescriptorType {
        match self {
            Self::Uniform(_) => vk::DescriptorType::UNIFORM_BUFFER,
            Self::Storage(_) => vk::DescriptorType::STORAGE_BUFFER,
            Self::UniformTexels(_) => vk::DescriptorType::UNIFORM_TEXEL_BUFFER,
            Self::StorageTexels(_) => vk::DescriptorType::STORAGE_TEXEL_BUFFER,
            Self::Texture(..) => vk::DescriptorType::COMBINED_IMAGE_SAMPLER,
            Self::SampledImage(_) => vk::DescriptorType::SAMPLED_IMAGE,
            Self::StorageImage(_) => vk::DescriptorType::STORAGE_IMAGE,
            Self::Sampler(_) => vk::DescriptorType::SAMPLER,
            Self::Structure(_) => vk::DescriptorType::ACCELERATION_STRUCTURE_KHR,
            Self::Array(elements) => elements[0].kind(),
        }
    }

    fn elements(&self) -> &[Self] {
        match self {
            Self::Array(elements) => elements,
            single => std::slice::from_ref(single),
        }
    }

    fn write(&self, gpu: &Gpu, write: vk::WriteDescriptorSet) {
        // SAFETY: the set is new, and its layout has this kind of descriptor at this place.
        let update = |write: vk::WriteDescriptorSet| unsafe { gpu.device.update_descriptor_sets(&[write], &[]) };
        let image = |image_view, sampler| {
            update(write.image_info(&[vk::DescriptorImageInfo {
                sampler,
                image_view,
                image_layout: vk::ImageLayout::GENERAL,
            }]));
        };
        match *self {
            Self::Uniform(buffer) | Self::Storage(buffer) => {
                update(write.buffer_info(&[vk::DescriptorBufferInfo {
                    buffer: buffer.handle,
                    offset: 0,
                    range: vk::WHOLE_SIZE,
                }]));
            }
            Self::UniformTexels(view) | Self::StorageTexels(view) => update(write.texel_buffer_view(&[view])),
            Self::Texture(view, sampler) => image(view.handle, sampler),
            Self::SampledImage(view) | Self::StorageImage(view) => image(view.handle, vk::Sampler::null()),
            Self::Sampler(sampler) => image(vk::ImageView::null(), sampler),
            Self::Structure(structure) => {
                let handles = [structure.handle];
                let mut list =
                    vk::WriteDescriptorSetAccelerationStructureKHR::default().acceleration_structures(&handles);
                update(write.descriptor_count(1).push_next(&mut list));
            }
            Self::Array(elements) => {
                elements
                    .iter()
                    .zip(0..)
                    .for_each(|(element, index)| element.write(gpu, write.dst_array_element(index)));
            }
        }
    }
}

impl Gpu {
    /// A set with `bindings[i]` at binding `i`.
    pub fn bindings(&self, bindings: &[Binding]) -> Bindings {
        let slots: Vec<_> = (bindings.iter().zip(0..))
            .map(|(binding, index)| {
                vk::DescriptorSetLayoutBinding::default()
                    .binding(index)
                    .descriptor_type(binding.kind())
                    .descriptor_count(binding.elements().len() as u32)
                    .stage_flags(vk::ShaderStageFlags::ALL)
            })
            .collect();
        let sizes: Vec<_> = (slots.iter())
            .map(|slot| vk::DescriptorPoolSize { ty: slot.descriptor_type, descriptor_count: slot.descriptor_count })
            .collect();
        let push = [PUSH_CONSTANTS];
        let device = &self.device;

        // SAFETY: every structure outlives its call, and the pool has room for exactly this set.
        let made = unsafe {
            let info = vk::DescriptorSetLayoutCreateInfo::default().bindings(&slots);
            let layouts = [self.own(device.create_descriptor_set_layout(&info, None).expect("a set layout"))];
            let info = vk::PipelineLayoutCreateInfo::default().set_layouts(&layouts).push_constant_ranges(&push);
            let layout = self.own(device.create_pipeline_layout(&info, None).expect("a pipeline layout"));
            let info = vk::DescriptorPoolCreateInfo::default().max_sets(1).pool_sizes(&sizes);
            let pool = self.own(device.create_descriptor_pool(&info, None).expect("a descriptor pool"));
            let info = vk::DescriptorSetAllocateInfo::default().descriptor_pool(pool).set_layouts(&layouts);
            let set = device.allocate_descriptor_sets(&info).expect("a descriptor set")[0];
            Bindings { set, set_layout: layouts[0], layout }
        };
        for (binding, index) in bindings.iter().zip(0..) {
            let write = vk::WriteDescriptorSet::default().dst_set(made.set).dst_binding(index);
            binding.write(self, write.descriptor_type(binding.kind()));
        }
        made
    }
}
