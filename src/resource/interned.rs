//! The views and samplers behind raw descriptors that were made from a description, and so have no object of the
//! application's to live in. Equal descriptions share one, which gives them equal bytes.

use std::any::Any;
use std::collections::BTreeMap;
use std::ops::Range;

use ash::vk;
use parking_lot::Mutex;

use super::{
    BufferView, Descriptor, Image, ImageView, RawDescriptor, Sampler, SamplerDescription, Span, ViewDescription,
    ViewOptions,
};
use crate::abi::Isa;
use crate::format::Format;

/// The address of the texels, and words that say all the rest.
type Key = (usize, Vec<u64>);
/// Keeps alive what a descriptor points to.
type Owner = Box<dyn Any + Send + Sync>;

#[derive(Default)]
pub struct Interned(Mutex<BTreeMap<Key, (RawDescriptor, Owner)>>);

impl Interned {
    fn find_or_add<T: Any + Send + Sync>(
        &self,
        key: Key,
        make: impl FnOnce() -> T,
        describe: impl FnOnce(&T) -> Descriptor<'_>,
    ) -> RawDescriptor {
        let add = || -> (_, Box<dyn Any + Send + Sync>) {
            let object = Box::new(make());
            (describe(&object).raw(), object)
        };
        self.0.lock().entry(key).or_insert_with(add).0
    }

    pub fn texel_buffer(&self, span: Span, format: Format, isa: Isa) -> RawDescriptor {
        let key = (span.address, vec![span.size as u64, format.vk().as_raw() as u64]);
        self.find_or_add(key, || BufferView::new(span, format, isa), |view| Descriptor::TexelBuffer(Some(view)))
    }

    pub fn sampler(&self, description: &SamplerDescription) -> RawDescriptor {
        let key = (0, description.to_words().map(u64::from).to_vec());
        self.find_or_add(key, || Sampler::new(description), |sampler| Descriptor::Image(None, Some(sampler)))
    }

    pub fn view(
        &self,
        image: &Image,
        view: &ViewDescription,
        options: &ViewOptions,
        is_storage: bool,
        isa: Isa,
    ) -> RawDescriptor {
        let vk::ComponentMapping { r, g, b, a } = view.components;
        let modes = [view.kind.as_raw(), view.format.vk().as_raw(), r.as_raw(), g.as_raw(), b.as_raw(), a.as_raw()];
        let range = view.range;
        let parts = [range.base_mip_level, range.level_count, range.base_array_layer, range.layer_count];
        let mut words = Vec::from_iter(modes.map(i32::cast_unsigned).into_iter().chain(parts));
        words.extend([range.aspect_mask.as_raw(), is_storage.into(), options.min_lod.to_bits()]);
        words.extend(options.slices.unwrap_or_default());
        if let Some(conversion) = &options.conversion {
            words.extend(conversion.matrix.as_flattened().iter().map(|factor| factor.to_bits()));
            words.extend(conversion.is_cosited.map(u32::from));
        }
        let key = (image.address(), image.identity().chain(words.into_iter().map(u64::from)).collect());
        let describe = if is_storage { storage_image } else { sampled_image };
        self.find_or_add(key, || ImageView::new(image, view, options, isa), describe)
    }

    /// Drops the views of memory that is being freed. All else lasts as long as the device.
    pub fn forget(&self, addresses: Range<usize>) {
        let mut objects = self.0.lock();
        let keys = objects.range((addresses.start, vec![])..(addresses.end, vec![])).map(|(key, _)| key.clone());
        Vec::from_iter(keys).iter().for_each(|key| _ = objects.remove(key));
    }
}

fn storage_image(view: &ImageView) -> Descriptor<'_> {
    Descriptor::StorageImage(Some(view))
}

fn sampled_image(view: &ImageView) -> Descriptor<'_> {
    Descriptor::Image(Some(view), None)
}
