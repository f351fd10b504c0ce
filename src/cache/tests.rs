use std::fs;
use std::sync::Arc;

use proptest::prelude::*;
use proptest::sample::Index;

use super::disk::DiskCache;
use super::memory::MemoryCache;
use super::usage::Usage;
use super::*;
use crate::log::Log;
use crate::pipeline::{Binary, Key, seeded};

fn key(seed: u32) -> Key {
    Binary::sample(seed).header().stage_key
}

#[test]
fn memory_drops_the_least_recently_used() {
    let mut memory = MemoryCache::new(Binary::sample(0).footprint() * 7 / 2);
    for seed in [1, 2, 2, 3] {
        memory.insert(Arc::new(Binary::sample(seed)));
    }
    assert!(memory.get(key(1)).is_some());
    memory.insert(Arc::new(Binary::sample(4)));
    assert_eq!([1, 2, 3, 4].map(|seed| memory.get(key(seed)).is_some()), [true, false, true, true]);
}

#[test]
fn the_disk_stays_within_its_limit_and_its_count_stays_true() {
    let parent = tempfile::tempdir().unwrap();
    let limit = 50 * Binary::sample(0).bytes().len() as u64;
    let disk = DiskCache::new(parent.path().join("cache"), limit);
    let folder = Folder::open_or_create(&disk.path, Access::Private).unwrap();
    let used = || folder.entries().unwrap().iter().map(|entry| entry.bytes).sum::<u64>();
    for seed in 0..200 {
        disk.write(&Binary::sample(seed)).unwrap();
        assert!(used() <= limit);
    }
    drop(disk);
    assert!((used()..=limit).contains(&Usage::update(&folder, |usage| usage).unwrap().bytes));
    assert!((165..200).all(|seed| folder.read(key(seed)).is_ok()));
}

#[test]
fn neither_a_held_lock_nor_a_pipe_holds_a_writer_up_or_spoils_the_count() {
    let parent = tempfile::tempdir().unwrap();
    let disk = DiskCache::new(parent.path().join("cache"), 1 << 20);
    let folder = Folder::open_or_create(&disk.path, Access::Private).unwrap();
    let write = |seed| {
        disk.write(&Binary::sample(seed)).unwrap();
        let used: u64 = folder.entries().unwrap().iter().map(|entry| entry.bytes).sum();
        assert_eq!(Usage::update(&folder, |usage| usage).unwrap().bytes, used);
        assert!(folder.read(key(seed)).is_ok());
    };
    write(0);
    // The holder goes on only when the other writer has finished, and then stores a count that is out of date.
    let hold = |usage| {
        write(1);
        usage
    };
    Usage::update(&folder, hold).unwrap();
    write(2);

    #[cfg(unix)]
    {
        for name in [usage::FILE_NAME.to_owned(), format!("{}.kiln", key(3))] {
            folder.remove(&name).unwrap();
            crate::os::files::create_pipe(&disk.path.join(name));
        }
        assert!(matches!(folder.read(key(3)), Err(FolderError::NotAFile)));
        write(3);
    }
}

#[test]
fn a_write_that_fails_leaves_no_file() {
    let parent = tempfile::tempdir().unwrap();
    let path = parent.path().join("cache");
    let folder = Folder::open_or_create(&path, Access::Private).unwrap();
    fs::create_dir(path.join(format!("{}.kiln", key(1)))).unwrap();
    assert!(folder.write(&Binary::sample(1)).is_err());
    assert!(matches!(folder.read(key(1)), Err(FolderError::NotAFile)));
    assert_eq!(fs::read_dir(&path).unwrap().count(), 1);
}

/// Overwrites some bytes, and perhaps cuts the end off.
fn damage() -> impl Strategy<Value = (Vec<(Index, u8)>, Option<Index>)> {
    (prop::collection::vec(any::<(Index, u8)>(), 0..4), any::<Option<Index>>())
}

fn apply((changes, cut): (Vec<(Index, u8)>, Option<Index>), sound: &[u8]) -> Vec<u8> {
    let mut bytes = sound.to_vec();
    changes.into_iter().for_each(|(index, byte)| *index.get_mut(&mut bytes) = byte);
    bytes.truncate(cut.map_or(sound.len(), |cut| cut.index(sound.len())));
    bytes
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 400, ..seeded() })]

    #[test]
    fn damaged_cache_data_gives_only_the_original_binaries(damage in damage()) {
        let header = PipelineCacheHeader::new(1, 2, [3; 16]);
        let cache = PipelineCache::new(header, &[], &Log::default());
        (0..3).for_each(|seed| cache.insert(Arc::new(Binary::sample(seed))));
        let sound = cache.data(usize::MAX).0;
        let bytes = apply(damage, &sound);
        let found: Vec<_> = PipelineCache::split(PipelineCacheHeader::skip(&bytes).unwrap_or(&[])).flatten().collect();
        for binary in &found {
            let original = cache.find(binary.header().stage_key).unwrap();
            prop_assert_eq!(binary.bytes(), original.bytes());
        }
        prop_assert!(bytes != sound || found.len() == 3);
    }

    #[test]
    fn an_entry_is_read_only_if_it_is_intact(damage in damage()) {
        let (parent, binary) = (tempfile::tempdir().unwrap(), Binary::sample(1));
        let path = parent.path().join("cache");
        let folder = Folder::open_or_create(&path, Access::Private).unwrap();
        folder.write(&binary).unwrap();
        let bytes = apply(damage, binary.bytes());
        fs::write(path.join(format!("{}.kiln", key(1))), &bytes).unwrap();
        prop_assert_eq!(folder.read(key(1)).is_ok(), bytes == binary.bytes());
    }
}
