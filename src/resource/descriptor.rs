//! Descriptor sets, which are flat memory that shaders read.
//!
//! A buffer descriptor is a [`Span`], all zero if null. Every other kind is a view pointer and a sampler pointer,
//! either of which points at a harmless stand-in when it is null, unwritten or not part of the kind.
//!
//! A **raw** descriptor is one that the application keeps in its own memory. There, zeros are a null descriptor of any kind,
//! and each pointer has the number of its object's facts in its top bits. So the driver can learn the facts without following
//! a pointer that may be stale.

use std::ptr;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use ash::prelude::VkResult;
use ash::vk;

use super::Texture;
use super::memory::SLACK;
use super::set_layout::Binding;
use super::{
    BindingDescription, BufferView, DESCRIPTOR_BYTES, ImageView, Sampler, SamplerDescription, SamplerWords, SetLayout,
    Span,
};

/// In a descriptor.
pub const VIEW_POINTER_OFFSET: u32 = 0;
pub const SAMPLER_POINTER_OFFSET: u32 = 8;
/// In a pointer of a raw descriptor. The number is zero if it is not known.
pub const FACTS_NUMBER_SHIFT: u32 = 48;

/// What to write. The application keeps the objects alive while shaders may use them. `None` is a null handle.
#[derive(Clone, Copy)]
pub enum Descriptor<'a> {
    /// Also an acceleration structure. The default span if null.
    Buffer(Span),
    TexelBuffer(Option<&'a BufferView>),
    /// An image, a sampler or both. An immutable sampler overrides this one.
    Image(Option<&'a ImageView>, Option<&'a Sampler>),
    StorageImage(Option<&'a ImageView>),
}

impl<'a> Descriptor<'a> {
    fn objects(self) -> (Option<&'a Texture>, Option<&'a Sampler>) {
        match self {
            Self::Buffer(_) => (None, None),
            Self::TexelBuffer(view) => (view.and_then(|view| view.texture.as_deref()), None),
            Self::StorageImage(view) => (view.map(ImageView::storage_texture), None),
            Self::Image(view, sampler) => (view.map(|view| &*view.texture), sampler),
        }
    }

    fn words(self) -> [u64; 2] {
        if let Self::Buffer(span) = self {
            return [span.address as u64, span.size.min(i32::MAX as usize) as u64];
        }
        let (texture, sampler) = self.objects();
        [address_of(texture.unwrap_or(Texture::null())), address_of(sampler.unwrap_or(Sampler::null()))]
    }

    pub fn raw(self) -> RawDescriptor {
        let numbered =
            |address: u64, number: u32| address | u64::from(u16::try_from(number).unwrap_or(0)) << FACTS_NUMBER_SHIFT;
        let (texture, sampler) = self.objects();
        bytemuck::cast(match self {
            Self::Buffer(_) => self.words(),
            _ => [
                texture.map_or(0, |texture| numbered(address_of(texture), texture.facts_number)),
                sampler.map_or(0, |sampler| numbered(address_of(sampler), sampler.facts_number)),
            ],
        })
    }
}

pub type RawDescriptor = [u8; DESCRIPTOR_BYTES as usize];

fn address_of<T>(object: &T) -> u64 {
    ptr::from_ref(object).expose_provenance() as u64
}

/// A descriptor, or a byte of an inline block. What runs past the end of a binding goes on in the next.
#[derive(Clone, Copy, Debug)]
pub struct Element {
    pub binding: u32,
    pub index: u32,
}

/// Atomic because sets may be updated while shaders read other parts of them.
#[derive(Debug, Default)]
#[repr(C, align(16))]
struct Slot([AtomicU64; 2]);

impl Slot {
    fn load(&self) -> [u64; 2] {
        self.0.each_ref().map(|word| word.load(Relaxed))
    }

    fn store(&self, words: [u64; 2]) {
        self.0.iter().zip(words).for_each(|(word, value)| word.store(value, Relaxed));
    }
}

#[derive(Debug)]
pub struct DescriptorSet {
    layout: Arc<SetLayout>,
    variable_count: u32,
    slots: Box<[Slot]>,
}

impl DescriptorSet {
    /// Every descriptor starts as null, so a shader may read it before it is written.
    pub fn new(layout: Arc<SetLayout>, variable_count: u32) -> VkResult<Self> {
        let mut set = Self { layout, variable_count, slots: Box::default() };
        let end =
            |binding: &Binding| binding.first_slot as usize + binding.description.slots(set.count(binding)) as usize;
        let length = set.layout.bindings.last().map_or(1, end) + SLACK / size_of::<Slot>();
        let mut slots = Vec::new();
        slots.try_reserve_exact(length).map_err(|_| vk::Result::ERROR_OUT_OF_DEVICE_MEMORY)?;
        slots.resize_with(length, Slot::default);
        set.slots = slots.into();
        set.slots[0].store([variable_count.into(), 0]);
        let unwritten = Descriptor::Image(None, None).words();
        for binding in set.layout.bindings.iter().filter(|binding| holds_pointers(binding.description.kind)) {
            (0..set.count(binding)).for_each(|index| set.store((binding, index), unwritten));
        }
        Ok(set)
    }

    /// One binding of immutable samplers.
    pub fn of_samplers(samplers: &[SamplerWords]) -> VkResult<Self> {
        let sampler = |words| Arc::new(Sampler::new(&SamplerDescription::from_words(words)));
        let binding = BindingDescription {
            binding: 0,
            kind: vk::DescriptorType::SAMPLER,
            count: samplers.len() as u32,
            stages: vk::ShaderStageFlags::ALL,
            flags: vk::DescriptorBindingFlags::empty(),
            immutable_samplers: samplers.iter().map(sampler).collect(),
        };
        Self::new(Arc::new(SetLayout::new(vec![binding])), 0)
    }

    /// For [`super::Bindings::sets`].
    pub fn address(&self) -> usize {
        self.slots.as_ptr().expose_provenance()
    }

    pub fn layout(&self) -> &Arc<SetLayout> {
        &self.layout
    }

    /// If so, the sampler handles of a write to this binding may be garbage.
    pub fn has_immutable_samplers(&self, binding: u32) -> bool {
        let first = self.elements(Element { binding, index: 0 }).next();
        first.is_some_and(|(binding, _)| !binding.description.immutable_samplers.is_empty())
    }

    /// Runs on into the following bindings, as Vulkan's updates do, and drops what is past the end of the set.
    pub fn write<'a>(&self, first: Element, descriptors: impl IntoIterator<Item = Descriptor<'a>>) {
        self.elements(first).zip(descriptors).for_each(|(place, descriptor)| self.store(place, descriptor.words()));
    }

    pub fn write_inline(&self, first: Element, bytes: &[u8]) {
        self.elements(first).zip(bytes).for_each(|(place, &byte)| self.store_byte(place, byte));
    }

    pub fn copy(&self, first: Element, source: &Self, source_first: Element, count: u32) {
        for (to, from) in self.elements(first).zip(source.elements(source_first)).take(count as usize) {
            if from.0.description.is_inline() {
                let (word, shift) = source.byte(from);
                self.store_byte(to, (word.load(Relaxed) >> shift) as u8);
            } else {
                self.store(to, source.slot(from).load());
            }
        }
    }

    /// Takes over the descriptors of each binding that has the same number and kind in `earlier`, as pushing needs.
    /// The two layouts may be different objects.
    pub fn inherit(&self, earlier: &Self) {
        for binding in &self.layout.bindings {
            let description = &binding.description;
            let same = earlier.layout.binding(description.binding);
            let Some(same) = same.filter(|same| same.description.kind == description.kind) else { continue };
            for index in 0..description.slots(self.count(binding).min(earlier.count(same))) {
                self.store((binding, index), earlier.slot((same, index)).load());
            }
        }
    }

    fn count(&self, binding: &Binding) -> u32 {
        if binding.description.is_variable() { self.variable_count } else { binding.description.count }
    }

    fn elements(&self, first: Element) -> impl Iterator<Item = (&Binding, u32)> {
        let start = self.layout.bindings.partition_point(|binding| binding.description.binding < first.binding);
        let mut skip = first.index;
        self.layout.bindings[start..].iter().flat_map(move |binding| {
            let count = self.count(binding);
            let skipped = skip.min(count);
            skip -= skipped;
            (skipped..count).map(move |index| (binding, index))
        })
    }

    fn slot(&self, (binding, index): (&Binding, u32)) -> &Slot {
        &self.slots[(binding.first_slot + index) as usize]
    }

    fn store(&self, (binding, index): (&Binding, u32), [first, second]: [u64; 2]) {
        let immutable = binding.description.immutable_samplers.get(index as usize);
        self.slot((binding, index)).store([first, immutable.map_or(second, |sampler| address_of::<Sampler>(sampler))]);
    }

    /// The word that holds a byte of an inline block, and the byte's shift in it.
    fn byte(&self, (binding, index): (&Binding, u32)) -> (&AtomicU64, u32) {
        (&self.slot((binding, index / DESCRIPTOR_BYTES)).0[index as usize / 8 % 2], index % 8 * 8)
    }

    fn store_byte(&self, place: (&Binding, u32), byte: u8) {
        let (word, shift) = self.byte(place);
        word.store(word.load(Relaxed) & !(0xff << shift) | u64::from(byte) << shift, Relaxed);
    }
}

fn holds_pointers(kind: vk::DescriptorType) -> bool {
    use vk::DescriptorType as Kind;
    !matches!(
        kind,
        Kind::UNIFORM_BUFFER
            | Kind::STORAGE_BUFFER
            | Kind::UNIFORM_BUFFER_DYNAMIC
            | Kind::STORAGE_BUFFER_DYNAMIC
            | Kind::INLINE_UNIFORM_BLOCK
            | Kind::ACCELERATION_STRUCTURE_KHR
    )
}
