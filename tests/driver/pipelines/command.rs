//! `kiln cache` and `kiln inspect`.

use std::fs::{self, File};
use std::path::Path;
use std::process::Output;
use std::time::SystemTime;

use serde_json::{Value, json};

use super::calls::{self, device};
use super::pipeline_cache::{cache_with, data};
use super::scene::{Scene, compiled, entries, entry_bytes, new_folder, painter};
use crate::gpu::Shader;
use crate::support::{Child, assemble, command, gpu, tiers};

fn kiln(folder: &Path, arguments: &[&str]) -> Output {
    let mut kiln = command(env!("CARGO_BIN_EXE_kiln"));
    kiln.env("KILN_CACHE_DIR", folder).env("KILN_CACHE_SIZE", "64M").args(arguments).output().unwrap()
}

#[track_caller]
fn json_of(output: Output) -> Value {
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

#[track_caller]
pub fn kiln_cache(folder: &Path, arguments: &[&str]) -> Value {
    json_of(kiln(folder, &[&["cache"], arguments, &["--json"]].concat()))
}

#[test]
fn stats_verify_prune_and_clear_look_after_a_cache() {
    let painter = painter();
    let (_parent, folder) = new_folder();
    assert_eq!((&kiln_cache(&folder, &["stats"])["entries"], folder.exists()), (&json!(0), false));

    let painter = painter.cache(&folder).env("KILN_ISA", "portable");
    painter.input(&[1, 2, 3]).run();
    let stats = kiln_cache(&folder, &["stats"]);
    assert_eq!([&stats["bytes"], &stats["this_build"]], [&json!(entry_bytes(&folder)), &json!({"portable": 4})]);
    assert_eq!(kiln_cache(&folder, &["verify"])["sound"], 4);

    let (damaged, key) = (entries(&folder).remove(0), "0".repeat(64));
    fs::write(&damaged, "KILNPIPE").unwrap();
    File::create(folder.join(format!("{key}.1.partial"))).unwrap().set_modified(SystemTime::UNIX_EPOCH).unwrap();
    let verified = kiln(&folder, &["cache", "verify"]);
    assert_eq!(verified.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&verified.stdout).contains(damaged.file_name().unwrap().to_str().unwrap()));
    assert_eq!(kiln_cache(&folder, &["prune"])["removed_files"], 2);

    painter.input(&[1, 2, 3]).run();
    assert_eq!(kiln_cache(&folder, &["prune", "--size", &(entry_bytes(&folder) - 1).to_string()])["removed_files"], 1);
    assert_eq!(compiled(&painter.input(&[2, 3]).run().stderr), 0);

    let mut others = ["notes.txt".to_owned(), "mine.kiln".to_owned(), format!("{key}.txt")];
    others.iter().for_each(|name| fs::write(folder.join(name), "keep").unwrap());
    assert_eq!(kiln_cache(&folder, &["clear"])["removed_files"], 3);
    let mut left: Vec<_> =
        fs::read_dir(&folder).unwrap().map(|it| it.unwrap().file_name().into_string().unwrap()).collect();
    left.sort();
    others.sort();
    assert_eq!(left, others);
}

#[test]
fn export_makes_a_precompiled_folder_for_any_tier() {
    let painter = painter();
    let (parent, folder) = new_folder();
    painter.cache(&folder).env("KILN_ISA", "portable").input(&[1, 2]).run();
    for tier in tiers() {
        let target = parent.path().join(tier);
        let isa = if tier == "portable" { &[][..] } else { &["--isa", tier] };
        let report = kiln_cache(&folder, &[&["export", target.to_str().unwrap()], isa].concat());
        assert_eq!([&report["entries"], &report["rebuilt"]], [3, if isa.is_empty() { 0 } else { 3 }]);
        let painter = painter.env("KILN_PRECOMPILED_DIRS", &target).env("KILN_ISA", tier);
        assert_eq!(compiled(&painter.input(&[1, 2]).run().stderr), 0, "{tier}");
    }
    let refused = kiln(&folder, &["cache", "export", "anywhere", "--isa", "sse9"]);
    assert!(!refused.status.success() && String::from_utf8_lossy(&refused.stderr).contains("avx512, avx2, portable"));
}

#[test]
fn inspect_shows_the_keys_and_the_code() {
    let (gpu, (parent, folder)) = (device(), new_folder());
    let file = parent.path().join("file");
    let inspect = |bytes: &[u8], options: &[&str]| {
        fs::write(&file, bytes).unwrap();
        kiln(&folder, &[&["inspect", file.to_str().unwrap()], options].concat())
    };
    let hex = |key| blake3::Hash::from_bytes(key).to_string();
    let saved = Scene::new(&gpu, 6).capture().remove(1);
    let facts = json_of(inspect(&saved.data, &["--json"]))[0].take();
    assert_eq!([&facts["binary_key"], &facts["global_key"]], [&hex(saved.key), &hex(calls::key(&gpu, None))]);
    assert_eq!([&facts["stage"], &facts["entry_point"]], ["fragment", "main"]);
    assert_eq!(facts["specialization"], json!([{"id": 7, "bits": 6}]));

    let text = String::from_utf8(inspect(&saved.data, &[]).stdout).unwrap();
    let disassembly = facts["disassembly"].as_str().unwrap();
    assert!(disassembly.lines().count() > 10 && disassembly.lines().all(|line| text.contains(line.trim_end())));

    let cache_data = data(&gpu, cache_with(&gpu, &[], &[1, 2]));
    assert_eq!(json_of(inspect(&cache_data, &["--json"])).as_array().unwrap().len(), 3);

    let cut = inspect(&saved.data[..200], &[]);
    assert!(!cut.status.success() && String::from_utf8_lossy(&cut.stderr).contains("it has 200 bytes"));
}

#[test]
fn a_name_from_a_shader_stays_text_in_the_log_and_in_json() {
    const NAME: &std::ffi::CStr = c"a\"}\\\x1b[2J\nkiln: error: é";
    let compiler = Child::define("compile", |_| {
        let source = format!(
            r#"OpCapability Shader
            OpMemoryModel Logical GLSL450
            OpEntryPoint GLCompute %main "{}"
            OpExecutionMode %main LocalSize 1 1 1
            %void = OpTypeVoid
            %signature = OpTypeFunction %void
            %main = OpFunction %void None %signature
            %start = OpLabel
            OpReturn
            OpFunctionEnd"#,
            NAME.to_str().unwrap().replace('\\', r"\\").replace('"', r#"\""#)
        );
        let (gpu, shader) = (gpu(), Shader { entry: NAME, ..assemble("1.0", &source) });
        let bindings = gpu.bindings(&[]);
        gpu.compute(&shader, bindings);
        let absent = Shader { entry: c"\x1b[2J\nkiln: error: forged", ..shader };
        assert!(absent.with_compute_info(&gpu, bindings, |info| gpu.try_compute(info, bindings)).is_err());
        vec![]
    });
    let (_parent, folder) = new_folder();
    let log = compiler.cache(&folder).env("KILN_LOG", "info").run().stderr;
    let is_plain = |text: &str| !text.contains('\x1b') && !text.contains("\nkiln: error: é");
    assert!(is_plain(&log) && log.contains("forged") && !log.contains("\nkiln: error: forged"), "{log}");

    let entry = entries(&folder).remove(0);
    let facts = json_of(kiln(&folder, &["inspect", entry.to_str().unwrap(), "--json"]));
    assert_eq!(facts[0]["entry_point"], NAME.to_str().unwrap());
    let text = String::from_utf8(kiln(&folder, &["inspect", entry.to_str().unwrap()]).stdout).unwrap();
    assert!(is_plain(&text) && text.contains(r"[2J\nkiln"), "{text}");
}
