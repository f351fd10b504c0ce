//! The internal cache: memory, disk and precompiled folders.

use std::sync::Barrier;
use std::{fs, thread};

use ash::vk;
use vulkan_kiln::vk_ext::PIPELINE_BINARY_MISSING_KHR;

use super::calls::{self, device, device_with};
use super::scene::{Creation, Scene, compiled, draw_shades, entries, entry_bytes, new_folder, painter};
use crate::support::{CACHES_VARIABLE, Child};

#[test]
fn the_disk_cache_is_on_by_default_and_outlives_a_program_that_just_exits() {
    let painter = painter();
    let (_parent, home) = new_folder();
    let painter = painter.env(CACHES_VARIABLE, &home).env("KILN_CACHE_SIZE", "");
    assert_eq!(compiled(&painter.input(&[1, 2, 1]).run().stderr), 3);
    let log = painter.input(&[2, 1]).run().stderr;
    assert_eq!((compiled(&log), log.matches("loaded from the disk cache").count()), (0, 3));

    let folder = home.join("kiln");
    assert_eq!(entries(&folder).len(), 3);
    #[cfg(unix)]
    {
        use std::os::unix::fs::PermissionsExt;
        let mode = |path: &std::path::Path| path.metadata().unwrap().permissions().mode() & 0o777;
        assert_eq!((mode(&folder), mode(&entries(&folder)[0])), (0o700, 0o600));
    }
}

#[test]
fn a_size_of_zero_leaves_only_the_memory() {
    let painter = painter();
    let (_parent, folder) = new_folder();
    let log = painter.cache(&folder).env("KILN_CACHE_SIZE", "0").input(&[1, 1]).run().stderr;
    assert_eq!((compiled(&log), log.matches("loaded from memory").count()), (2, 2));
    assert!(!folder.exists());
}

#[test]
fn a_create_info_finds_what_another_process_compiled() {
    let painter = painter();
    let (_parent, folder) = new_folder();
    painter.cache(&folder).input(&[1]).run();
    let gpu = device_with(&[("KILN_CACHE_DIR", folder.to_str().unwrap()), ("KILN_CACHE_SIZE", "1M")], false);
    assert_eq!(calls::properties(&gpu).pipeline_binary_internal_cache, vk::TRUE);
    let scene = Scene::new(&gpu, 1);
    assert_eq!(scene.restore_and_draw(&scene.probe().unwrap()), Ok(1));
    assert_eq!(Scene::new(&gpu, 2).probe(), Err(PIPELINE_BINARY_MISSING_KHR));
    assert_eq!(entries(&folder).len(), 2);
}

#[test]
fn the_least_recently_used_entries_go_first() {
    let painter = painter();
    let (_parent, folder) = new_folder();
    let painter = painter.cache(&folder);
    painter.input(&[1, 2, 3, 4, 5, 6, 7, 8]).run();
    let limit = entry_bytes(&folder);

    // Shade 1 is read from the disk once, and after that only from memory.
    let painter = painter.env("KILN_CACHE_SIZE", limit.to_string());
    painter.input(&[1, 10, 11, 12, 13, 1, 14, 15, 16, 17, 1, 18, 19]).run();
    assert!(entry_bytes(&folder) <= limit);
    assert_eq!(compiled(&painter.input(&[1, 19, 18]).run().stderr), 0);
    assert_eq!(compiled(&painter.input(&[8, 10]).run().stderr), 2);
}

#[test]
fn threads_that_ask_for_one_pipeline_compile_it_once() {
    let child = Child::define("race", |_| {
        let (gpu, barrier) = (device(), Barrier::new(8));
        let scene = Scene::new(&gpu, 1);
        let pipelines: Vec<_> = scene.with_info(Creation::default(), |info| {
            let device = &gpu.device;
            let create = || {
                barrier.wait();
                unsafe { device.create_graphics_pipelines(vk::PipelineCache::null(), &[info], None) }.unwrap()[0]
            };
            thread::scope(|scope| [(); 8].map(|()| scope.spawn(create)).map(|thread| thread.join().unwrap()).to_vec())
        });
        pipelines.into_iter().map(|pipeline| scene.draw(gpu.own(pipeline)) as u8).collect()
    });
    let finished = child.env("KILN_LOG", "pipeline").run();
    assert_eq!((finished.output, compiled(&finished.stderr)), (vec![1; 8], 2));
}

#[test]
fn a_disabled_cache_is_neither_read_nor_written() {
    let painter = painter();
    let disabled = Child::define("disabled", |shades| {
        let gpu = device_with(&[], true);
        assert_eq!(calls::properties(&gpu).pipeline_binary_internal_cache_control, vk::TRUE);
        draw_shades(&gpu, shades);
        Vec::new()
    });
    let (_parent, folder) = new_folder();
    painter.cache(&folder).input(&[1]).run();
    let times = || entries(&folder).iter().map(|path| path.metadata().unwrap().modified().unwrap()).collect::<Vec<_>>();
    let before = times();
    let disabled = disabled.cache(&folder).env("KILN_PRECOMPILED_DIRS", &folder).env("KILN_LOG", "pipeline");
    assert_eq!(compiled(&disabled.input(&[1, 2, 2]).run().stderr), 6);
    assert_eq!(times(), before);
}

#[test]
fn precompiled_folders_are_read_and_never_written() {
    let painter = painter();
    let [(_a, first), (_b, second), (_c, own)] = [(); 3].map(|()| new_folder());
    painter.cache(&first).input(&[1]).run();
    painter.cache(&second).input(&[2]).run();
    let times = || entries(&second).iter().map(|path| fs::metadata(path).unwrap().modified().unwrap()).max();
    let before = times();

    let list = std::env::join_paths([&first, &second]).unwrap();
    let log = painter.cache(&own).env("KILN_PRECOMPILED_DIRS", &list).input(&[1, 2, 3]).run().stderr;
    assert_eq!((compiled(&log), log.matches("loaded from a read-only folder").count()), (1, 3));
    assert_eq!((entries(&own).len(), times()), (1, before));

    for (list, expected) in [("", vk::FALSE), (list.to_str().unwrap(), vk::TRUE)] {
        let gpu = device_with(&[("KILN_PRECOMPILED_DIRS", list)], false);
        let properties = calls::properties(&gpu);
        assert_eq!(properties.pipeline_binary_precompiled_internal_cache, expected);
        assert_eq!(properties.pipeline_binary_prefers_internal_cache, expected);
        assert_eq!(Scene::new(&gpu, 2).probe().is_ok(), expected == vk::TRUE);
    }
}
