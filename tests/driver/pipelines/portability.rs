//! Binaries from another tier or release.

use std::fs;
use std::path::Path;

use ash::vk;

use super::calls::{Saved, device, device_with};
use super::scene::{Scene, compiled};
use crate::support::{Child, tiers};

#[test]
fn every_tier_opens_every_tiers_binaries() {
    let devices: Vec<_> = tiers().into_iter().map(|tier| device_with(&[("KILN_ISA", tier)], true)).collect();
    for maker in &devices {
        let saved = Scene::new(maker, 9).capture();
        devices.iter().for_each(|user| assert_eq!(Scene::new(user, 9).restore_and_draw(&saved), Ok(9)));
    }
}

/// As another release might have written it, by the offsets in `docs/pipeline-binary.md`.
fn from_another_release(Saved { mut data, .. }: Saved) -> Saved {
    data[16..160].fill(b'x');
    let code_bytes = bytemuck::pod_read_unaligned::<u32>(&data[160..164]) as usize;
    data[168..][..code_bytes].fill(0xcc);
    data.truncate(data.len() - 32);
    let key = blake3::derive_key("Kiln binary key", &data);
    data.extend(key);
    Saved { key, data }
}

#[test]
fn another_releases_code_is_never_run_and_its_source_is_compiled_once() {
    let restore = Child::define("restore", |input| {
        let saved: Vec<Saved> = postcard::from_bytes(input).unwrap();
        let gpu = device();
        (0..2).map(|_| Scene::new(&gpu, 9).restore_and_draw(&saved).unwrap() as u8).collect()
    });
    let gpu = device();
    let saved: Vec<_> = Scene::new(&gpu, 9).capture().into_iter().map(from_another_release).collect();
    let finished = restore.env("KILN_LOG", "pipeline").input(&postcard::to_stdvec(&saved).unwrap()).run();
    assert_eq!((finished.output, compiled(&finished.stderr)), (vec![9, 9], 2));
    assert!(finished.stderr.contains("recompiling its embedded source"), "{}", finished.stderr);
    assert_eq!(Scene::new(&gpu, 8).restore_and_draw(&saved), Err(vk::Result::ERROR_INITIALIZATION_FAILED));
}

/// Every release must open these files, so they are never written again. A new format version adds its own.
#[test]
fn the_binaries_of_every_format_version_still_draw() {
    let gpu = device();
    let scene = Scene::new(&gpu, 11);
    for version in 1..=vulkan_kiln::internals::FORMAT_VERSION {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/fixtures/binary-v{version}"));
        let paths = ["vertex.kiln", "fragment.kiln"].map(|name| folder.join(name));
        if !folder.exists() && version == vulkan_kiln::internals::FORMAT_VERSION {
            fs::create_dir_all(&folder).unwrap();
            paths.iter().zip(scene.capture()).for_each(|(path, saved)| fs::write(path, saved.data).unwrap());
            panic!("wrote {folder:?}: commit it");
        }
        let saved =
            paths.map(|path| fs::read(path).unwrap()).map(|data| Saved { key: *data.last_chunk().unwrap(), data });
        assert_eq!(scene.restore_and_draw(&saved), Ok(11), "version {version}");
    }
}
