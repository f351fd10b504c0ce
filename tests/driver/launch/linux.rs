//! With a shell, signals and the system's loader.

use std::fs;
use std::os::unix::process::ExitStatusExt;

use super::{KILN, info, kiln};
use crate::support::{library, manifest};

/// The emulator that these tests run in, if any. A shell or `taskset` needs it to start the command.
fn emulator() -> String {
    std::env::var("TEST_RUNNER").unwrap_or("env".into())
}

#[test]
fn run_passes_on_arguments_signals_and_the_exit_status() {
    let shell = |script| kiln(KILN, &["run", "--", "sh", "-c", script, "sh", "a b", "--help"]).output().unwrap();
    let echoed = shell(r#"printf '%s|' "$@"; exit 7"#);
    assert_eq!((&echoed.stdout[..], echoed.status.code()), (&b"a b|--help|"[..], Some(7)));
    assert_eq!(shell("kill -TERM $$").status.signal(), Some(15));
    assert_eq!(kiln(KILN, &["run", "no-such-program"]).output().unwrap().status.code(), Some(127));
}

#[test]
fn run_reports_a_conformance_version_only_when_asked() {
    let reported = |inherited: &str, options: &[&str]| {
        let mut run = kiln(KILN, &[&["run"], options, &["vulkaninfo", "--summary"]].concat());
        let summary = run.env("KILN_CONFORMANCE_VERSION", inherited).output().unwrap().stdout;
        let summary = String::from_utf8(summary).unwrap();
        let line = summary.lines().find(|line| line.contains("conformanceVersion")).expect("vulkaninfo finds Kiln");
        line.split_whitespace().last().unwrap().to_owned()
    };
    assert_eq!(reported("", &[]), "0.0.0.0");
    assert_eq!(reported("", &["--conformance-version", "1.3"]), "1.3.0.0");
    assert_eq!(reported("1.2", &[]), "1.2.0.0");
    assert_eq!(reported("1.2", &["--conformance-version=0", "--"]), "0.0.0.0");
}

#[test]
fn info_says_why_the_loader_misses_the_driver_and_run_mends_that() {
    let alone = info(kiln(KILN, &["info", "--json"]));
    assert_eq!(alone["loader_finds_kiln"], false);
    assert!(alone["loader_problem"].as_str().unwrap().contains("VK_DRIVER_FILES"), "{alone}");

    let mut nested = kiln(KILN, &["run", &emulator(), KILN, "info", "--json"]);
    nested.env("KILN_ISA", "portable").env("KILN_THREADS", "5");
    let nested = info(nested);
    assert!(nested["loader_finds_kiln"] == true && nested["tier"] == "portable" && nested["threads"] == 5, "{nested}");
}

#[test]
fn an_installed_tree_works_from_an_awkward_path() {
    let scratch = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let prefix = scratch.path().canonicalize().unwrap().join("it's a $prefix");
    let [program, installed_library, installed_manifest] =
        ["bin/kiln", "lib/kiln/libvulkan_kiln.so", "share/vulkan/icd.d/kiln_icd.json"].map(|path| prefix.join(path));
    for path in [&program, &installed_library, &installed_manifest] {
        fs::create_dir_all(path.parent().unwrap()).unwrap();
    }
    fs::hard_link(KILN, &program).unwrap();
    let failure = kiln(&program, &["env"]).output().unwrap();
    assert!(!failure.status.success() && String::from_utf8_lossy(&failure.stderr).contains("cargo xtask install"));

    fs::hard_link(library(), &installed_library).unwrap();
    let text = fs::read_to_string(manifest()).unwrap().replace("./libvulkan", "../../../lib/kiln/libvulkan");
    fs::write(&installed_manifest, text).unwrap();
    let script = r#"eval "$("$1" "$0" env)" && exec "$1" "$0" info --json"#;
    assert_eq!(info(kiln("sh", &["-c", script, program.to_str().unwrap(), &emulator()]))["loader_finds_kiln"], true);

    let lines = String::from_utf8(kiln(&program, &["env", "--github"]).output().unwrap().stdout).unwrap();
    let path = installed_manifest.display();
    let expected = format!(
        "GGML_VK_VISIBLE_DEVICES=0\nVK_DRIVER_FILES={path}\nVK_ICD_FILENAMES={path}\n\
         WGPU_ALLOW_UNDERLYING_NONCOMPLIANT_ADAPTER=1\n"
    );
    assert_eq!(lines, expected);
}

/// The standard library finds this limit and a control group's quota in one call, and only this one needs no root.
#[test]
fn the_default_number_of_workers_is_what_the_process_may_use() {
    let status = fs::read_to_string("/proc/self/status").unwrap();
    let allowed = status.lines().find_map(|line| line.strip_prefix("Cpus_allowed_list:")).unwrap();
    let first = allowed.trim().split([',', '-']).next().unwrap();
    assert_eq!(info(kiln("taskset", &["--cpu-list", first, &emulator(), KILN, "info", "--json"]))["threads"], 1);
    assert_eq!(info(kiln(KILN, &["info", "--json"]))["threads"], std::thread::available_parallelism().unwrap().get());
}
