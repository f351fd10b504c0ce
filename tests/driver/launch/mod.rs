//! `kiln run`, `kiln env` and `kiln info`.

#[cfg(target_os = "linux")]
mod linux;
#[cfg(windows)]
mod windows;

use std::path::Path;
use std::process::Command;

use serde_json::Value;

use crate::support::command;

const KILN: &str = env!("CARGO_BIN_EXE_kiln");

/// The command, where the loader knows of no driver.
fn kiln(program: impl AsRef<Path>, arguments: &[&str]) -> Command {
    let mut kiln = command(program.as_ref());
    kiln.args(arguments).env("VK_DRIVER_FILES", "/nowhere.json").env("VK_ICD_FILENAMES", "/nowhere.json");
    kiln
}

fn info(mut command: Command) -> Value {
    serde_json::from_slice(&command.output().unwrap().stdout).unwrap()
}

#[test]
fn env_takes_a_conformance_version_as_people_type_it() {
    for (typed, meant) in [
        ("1.3.8.2", "1.3.8.2"),
        ("1", "1.0.0.0"),
        ("v1.4", "1.4.0.0"),
        (" V1.03.2\r\n", "1.3.2.0"),
        ("1.3.", "1.3.0.0"),
        ("1,3", "1.3.0.0"),
        ("1, 3, 8, 2", "1.3.8.2"),
    ] {
        let variables = info(kiln(KILN, &["env", "--json", "--conformance-version", typed]));
        assert_eq!(variables["KILN_CONFORMANCE_VERSION"], meant, "{typed:?}");
    }
}

#[test]
fn a_conformance_version_that_makes_no_sense_starts_nothing() {
    for typed in ["", "latest", "1.3.0.0.0", "1..3", "1.3.290", "1.3-rc1"] {
        let refusal = kiln(KILN, &["run", "--conformance-version", typed, "echo", "started"]).output().unwrap();
        let message = String::from_utf8_lossy(&refusal.stderr);
        assert_eq!((refusal.status.code(), &refusal.stdout[..]), (Some(2), &b""[..]), "{typed:?}");
        assert!(message.contains(&format!("'{typed}'")) && message.contains("such as 1.3.0.0"), "{message}");
    }
}
