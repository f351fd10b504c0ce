//! Faults that take Linux's signals, limits or permissions to bring about.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::{env, thread};

use rustix::process::{self, Resource, Rlimit, Signal};

use super::warnings;
use crate::pipelines::command::kiln_cache;
use crate::pipelines::scene::{Creation, Scene, compiled, entries, new_folder, painter};
use crate::support::{Child, Finished, gpu, sandbox};

#[test]
fn a_killed_writer_leaves_nothing_damaged() {
    let painter = painter();
    // Kills itself the moment that the folder holds some number of files, often while one is half written.
    let victim = Child::define("victim", |input| {
        let (files, folder) = (usize::from(input[0]), env::var_os("KILN_CACHE_DIR").unwrap());
        thread::spawn(move || {
            while fs::read_dir(&folder).map_or(0, Iterator::count) < files {}
            process::kill_process(process::getpid(), Signal::KILL).unwrap();
        });
        let gpu = gpu();
        (0..1000).for_each(|shade| assert!(Scene::new(&gpu, shade).create(Creation::default()).is_ok()));
        Vec::new()
    });
    let (_parent, folder) = new_folder();
    for files in [1, 3, 5, 7, 9, 11] {
        victim.cache(&folder).input(&[files]).run_until_killed();
    }
    assert_eq!(kiln_cache(&folder, &["verify"])["damaged"], serde_json::json!([]));
    assert_eq!(warnings(&painter.cache(&folder).input(&Vec::from_iter(0..12)).run().stderr), [""; 0]);
}

#[test]
#[should_panic = "SIGABRT"]
fn a_crash_does_not_pass_for_being_killed() {
    Child::define("crash", |_| std::process::abort()).run_until_killed();
}

#[test]
fn a_full_disk_gets_one_warning_and_no_files() {
    let child = Child::define("full", |_| {
        // On a thread of its own, since this one still has the result to write.
        let draw = || {
            let gpu = gpu();
            let scenes = [1, 2].map(|shade| Scene::new(&gpu, shade));
            sandbox::fill_the_disk();
            scenes.map(|scene| scene.create_and_draw(Creation::default()).unwrap() as u8).to_vec()
        };
        thread::spawn(draw).join().unwrap()
    });
    let (_parent, folder) = new_folder();
    let Finished { output, stderr } = child.cache(&folder).run();
    assert_eq!(output, [1, 2]);
    assert!(matches!(warnings(&stderr)[..], [line] if line.contains("No space left")), "{stderr}");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
}

#[test]
fn a_limit_on_file_size_gets_one_warning_and_no_signal() {
    let child = Child::define("no room", |_| {
        let gpu = gpu();
        let scenes = [1, 2].map(|shade| Scene::new(&gpu, shade));
        let limit = process::getrlimit(Resource::Fsize);
        process::setrlimit(Resource::Fsize, Rlimit { current: Some(100), ..limit }).unwrap();
        scenes.map(|scene| scene.create_and_draw(Creation::default()).unwrap() as u8).to_vec()
    });
    let (_parent, folder) = new_folder();
    let finished = child.cache(&folder).run();
    assert_eq!((finished.output, warnings(&finished.stderr).len()), (vec![1, 2], 1));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
}

fn set_mode(path: &Path, mode: u32) {
    fs::set_permissions(path, Permissions::from_mode(mode)).unwrap();
}

#[test]
fn a_read_only_folder_still_serves() {
    unsafe extern "C" {
        safe fn seteuid(user: u32) -> i32;
    }
    let painter = painter();
    let reader = Child::define("reader", |_| {
        let (gpu, user) = (gpu(), process::geteuid());
        let scenes = [1, 2].map(|shade| Scene::new(&gpu, shade));
        // No permission stops root.
        assert!(!user.is_root() || seteuid(65534) == 0);
        let shades = scenes.map(|scene| scene.create_and_draw(Creation::default()).unwrap() as u8);
        seteuid(user.as_raw());
        shades.to_vec()
    });
    let (_parent, folder) = new_folder();
    painter.cache(&folder).input(&[1]).run();
    entries(&folder).iter().for_each(|path| set_mode(path, 0o444));
    set_mode(&folder, 0o555);
    let finished = reader.cache(&folder).env("KILN_LOG", "pipeline").run();
    set_mode(&folder, 0o700);
    assert_eq!((finished.output, compiled(&finished.stderr), entries(&folder).len()), (vec![1, 2], 1, 2));
}

#[test]
fn what_other_users_can_write_is_refused_with_a_reason() {
    let painter = painter();
    let (_parent, folder) = new_folder();
    painter.cache(&folder).input(&[1]).run();
    for mode in [0o770, 0o1777] {
        set_mode(&folder, mode);
        for painter in [painter.cache(&folder), painter.env("KILN_PRECOMPILED_DIRS", &folder)] {
            let log = painter.input(&[1, 2]).run().stderr;
            assert!(matches!(warnings(&log)[..], [line] if line.contains("other users can write")), "{log}");
            assert_eq!((compiled(&log), entries(&folder).len()), (3, 2));
        }
    }
    set_mode(&folder, 0o755);
    set_mode(&entries(&folder)[0], 0o666);
    assert_eq!(compiled(&painter.cache(&folder).input(&[1]).run().stderr), 1);
}
