//! Whatever happens to the disk cache, pipelines are created and draw right. The painter checks every picture.

#[cfg(target_os = "linux")]
mod linux;

use std::{env, fs, thread};

use super::command::kiln_cache;
use super::scene::{compiled, draw_shades, entries, entry_bytes, new_folder, painter};
use crate::support::{Child, gpu};

fn warnings(log: &str) -> Vec<&str> {
    log.lines().filter(|line| line.contains("warning")).collect()
}

#[test]
fn damaged_entries_are_compiled_again_and_replaced() {
    let painter = painter();
    let (_parent, folder) = new_folder();
    let painter = painter.cache(&folder).input(&[1, 2]);
    painter.run();
    let paths = entries(&folder);
    let sound: Vec<_> = paths.iter().map(|path| fs::read(path).unwrap()).collect();
    let damages: [&dyn Fn(usize) -> Vec<u8>; 5] = [
        &|_| Vec::new(),
        &|index| sound[index][..sound[index].len() / 2].to_vec(),
        &|index| [&sound[index][..200], &[!sound[index][200]], &sound[index][201..]].concat(),
        &|index| [&sound[index][..], b"more"].concat(),
        &|index| sound[(index + 1) % sound.len()].clone(),
    ];
    for damage in damages {
        paths.iter().enumerate().for_each(|(index, path)| fs::write(path, damage(index)).unwrap());
        fs::write(folder.join("kiln.usage"), damage(0)).unwrap();
        let log = painter.run().stderr;
        assert_eq!((compiled(&log), warnings(&log).len()), (3, 3), "{log}");
        assert_eq!(paths.iter().map(|path| fs::read(path).unwrap()).collect::<Vec<_>>(), sound);
    }
}

#[test]
fn the_folder_can_be_deleted_under_a_running_program() {
    let child = Child::define("delete", |_| {
        let gpu = gpu();
        draw_shades(&gpu, &[1]);
        fs::remove_dir_all(env::var_os("KILN_CACHE_DIR").unwrap()).unwrap();
        draw_shades(&gpu, &[1, 2]);
        Vec::new()
    });
    let (_parent, folder) = new_folder();
    assert_eq!(child.cache(&folder).run().stderr, "");
    assert_eq!(entries(&folder).len(), 1);
}

#[test]
fn eight_processes_share_a_cache_while_it_evicts() {
    let painter = painter();
    let (_parent, folder) = new_folder();
    painter.cache(&folder).input(&[0, 1, 2, 3, 4, 5]).run();
    let limit = entry_bytes(&folder);
    let painter = painter.cache(&folder).env("KILN_CACHE_SIZE", limit.to_string());
    thread::scope(|scope| {
        for process in 0..8 {
            let painter = painter.input(&(0..24).map(|step| (step * 7 + process * 5) % 30).collect::<Vec<_>>());
            scope.spawn(move || assert_eq!(warnings(&painter.run().stderr), [""; 0]));
        }
    });
    assert!((1..=limit).contains(&entry_bytes(&folder)));
    assert_eq!(kiln_cache(&folder, &["verify"])["damaged"], serde_json::json!([]));
}

#[test]
fn without_a_home_or_a_usable_path_there_is_no_disk_cache() {
    let child = Child::define("homeless", |_| {
        ["HOME", "XDG_CACHE_HOME", "USERPROFILE", "LOCALAPPDATA"]
            .into_iter()
            .for_each(|name| unsafe { env::remove_var(name) });
        draw_shades(&gpu(), &[1, 2]);
        Vec::new()
    });
    assert_eq!(child.env("KILN_CACHE_SIZE", "1M").run().stderr, "");
    let file = tempfile::NamedTempFile::new().unwrap();
    assert_eq!(warnings(&child.cache(file.path().join("kiln")).run().stderr).len(), 1);
}
