//! With the registry, which takes an elevated process, as under Wine and on hosted runners.

use std::path::Path;

use super::{KILN, info, kiln};

#[test]
fn run_passes_on_the_variables_and_the_exit_status() {
    let echoed = kiln(KILN, &["run", "cmd", "/c", "echo", "%VK_DRIVER_FILES%&", "exit", "7"]).output().unwrap();
    assert_eq!(echoed.status.code(), Some(7));
    let path = String::from_utf8(echoed.stdout).unwrap();
    let path = Path::new(path.trim());
    let manifest: serde_json::Value = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
    assert_eq!(manifest["ICD"]["library_path"], r".\vulkan_kiln.dll");
    assert!(path.with_file_name("vulkan_kiln.dll").is_file());
    assert_eq!(kiln(KILN, &["run", "no-such-program"]).output().unwrap().status.code(), Some(127));
}

#[test]
fn an_elevated_process_is_told_to_register_and_can_undo_that() {
    let succeed = |command| {
        let output = kiln(KILN, &[command]).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
    };
    let is_listed = || {
        let list = kiln("reg", &["query", r"HKLM\SOFTWARE\Khronos\Vulkan\Drivers"]).output().unwrap().stdout;
        let facts = info(kiln(KILN, &["info", "--json"]));
        let line = format!("{}    REG_DWORD    0x0", facts["manifest"].as_str().unwrap());
        assert_eq!(facts["elevated"], true, "this test needs an administrator's prompt");
        assert_eq!(facts["registered"], String::from_utf8_lossy(&list).contains(&line));
        facts["registered"] == true
    };
    succeed("register");
    assert!(is_listed() && !succeed("env").contains("kiln register"));
    assert!(succeed("unregister").starts_with("unregistered"));
    assert!(!is_listed() && succeed("env").contains("kiln register"));
    assert!(succeed("unregister").starts_with("nobody had registered"));
}
