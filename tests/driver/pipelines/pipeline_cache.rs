//! `VkPipelineCache`. The internal cache is off, so whatever needs no compiling came from the application's.

use ash::vk;

use super::calls::{self, Source, device_with};
use super::scene::{Creation, NO_COMPILE, Scene};
use crate::gpu::Gpu;

fn device() -> Gpu {
    device_with(&[], true)
}

pub fn cache_with(gpu: &Gpu, data: &[u8], shades: &[u32]) -> vk::PipelineCache {
    let info = vk::PipelineCacheCreateInfo::default().initial_data(data);
    let cache = gpu.own(unsafe { gpu.device.create_pipeline_cache(&info, None) }.unwrap());
    for &shade in shades {
        Scene::new(gpu, shade).create(Creation { cache, ..Default::default() }).unwrap();
    }
    cache
}

pub fn data(gpu: &Gpu, cache: vk::PipelineCache) -> Vec<u8> {
    unsafe { gpu.device.get_pipeline_cache_data(cache) }.unwrap()
}

/// The shades, from 1 to 3, that draw without compiling.
fn held(gpu: &Gpu, cache: vk::PipelineCache) -> Vec<u32> {
    let creation = Creation { cache, ..Creation::with_flags(NO_COMPILE) };
    (1..=3).filter_map(|shade| Scene::new(gpu, shade).create_and_draw(creation).ok()).collect()
}

#[test]
fn code_goes_through_export_import_and_merge() {
    let maker = device();
    let [first, second] = [1, 3].map(|shade| data(&maker, cache_with(&maker, &[], &[shade])));
    let properties = maker.properties;
    assert_eq!(first[..16], *[32, 1, properties.vendor_id, properties.device_id].map(u32::to_le_bytes).as_flattened());
    assert_eq!(first[16..32], properties.pipeline_cache_uuid);

    let gpu = device();
    let [first, second] = [first, second].map(|data| cache_with(&gpu, &data, &[]));
    assert_eq!((held(&gpu, first), held(&gpu, second)), (vec![1], vec![3]));
    unsafe { gpu.device.merge_pipeline_caches(second, &[first]) }.unwrap();
    assert_eq!((held(&gpu, first), held(&gpu, second)), (vec![1], vec![1, 3]));
    assert_eq!(data(&gpu, second), data(&maker, cache_with(&maker, &[], &[1, 3])));
}

#[test]
fn a_hit_in_the_internal_cache_fills_the_applications() {
    let gpu = calls::device();
    let [first, second] = [(); 2].map(|()| data(&gpu, cache_with(&gpu, &[], &[1])));
    assert_eq!(first, second);
}

#[test]
fn a_small_buffer_gets_whole_entries() {
    let gpu = device();
    let cache = cache_with(&gpu, &[], &[1, 2]);
    let all = data(&gpu, cache);
    let read = |mut size| {
        let mut buffer = vec![0u8; size];
        let get = gpu.device.fp_v1_0().get_pipeline_cache_data;
        assert_eq!(
            unsafe { get(gpu.device.handle(), cache, &mut size, buffer.as_mut_ptr().cast()) },
            vk::Result::INCOMPLETE
        );
        assert!(buffer.drain(size..).all(|byte| byte == 0));
        buffer
    };
    assert_eq!((read(31), read(40)), (vec![], all[..32].to_vec()));
    let most = read(all.len() - 1);
    assert!(most.len() > 32 && all.starts_with(&most));
    assert_eq!(data(&gpu, cache_with(&gpu, &most, &[])), most);
}

#[test]
fn damaged_or_foreign_data_is_left_out() {
    let gpu = device();
    let sound = data(&gpu, cache_with(&gpu, &[], &[1]));
    for offset in [0, 4, 8, 12, 16, 32, 250, sound.len() - 1] {
        let mut damaged = sound.clone();
        damaged[offset] ^= 1;
        let cache = cache_with(&gpu, &damaged, &[]);
        assert_eq!(held(&gpu, cache), [0; 0], "byte {offset}");
        assert_eq!(Scene::new(&gpu, 1).create_and_draw(Creation { cache, ..Default::default() }), Ok(1));
        assert_eq!(data(&gpu, cache), sound);
    }
}

#[test]
fn a_cache_beside_binaries_is_ignored() {
    let gpu = device();
    let (scene, cache) = (Scene::new(&gpu, 1), cache_with(&gpu, &[], &[]));
    let binaries = calls::create(&gpu, Source::Data(&scene.capture())).unwrap();
    assert_eq!(scene.create_and_draw(Creation { cache, ..Creation::from_binaries(&binaries) }), Ok(1));
    assert_eq!(data(&gpu, cache).len(), 32);
    calls::destroy(&gpu, &binaries, None);
}

#[test]
fn threads_merge_into_each_others_caches() {
    let gpu = device();
    let caches = [1, 2, 3].map(|shade| cache_with(&gpu, &[], &[shade]));
    let device = &gpu.device;
    std::thread::scope(|scope| {
        for index in 0..caches.len() {
            let others = [1, 2].map(|step| caches[(index + step) % caches.len()]);
            let merge = move |_| unsafe { device.merge_pipeline_caches(caches[index], &others) }.unwrap();
            scope.spawn(move || (0..200).for_each(merge));
        }
    });
    assert_eq!(caches.map(|cache| held(&gpu, cache)), [[1, 2, 3]; 3]);
}
