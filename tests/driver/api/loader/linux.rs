//! The library as Linux's tools and loader see it.

use std::process::Command;

use crate::gpu::{Gpu, Options};
use crate::support::{Child, command, dispatch, glsl, library, loader};

fn output(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn only_the_loader_interface_is_exported() {
    let symbols =
        output(Command::new("nm").args(["--dynamic", "--defined-only", "--format=just-symbols"]).arg(library()));
    let expected =
        ["vk_icdGetInstanceProcAddr", "vk_icdGetPhysicalDeviceProcAddr", "vk_icdNegotiateLoaderICDInterfaceVersion"];
    assert_eq!(symbols.lines().collect::<Vec<_>>(), expected);
}

#[test]
fn the_library_needs_only_the_c_runtime() {
    let section = output(Command::new("readelf").arg("--dynamic").arg(library()));
    let needed: Vec<_> = section.lines().filter(|line| line.contains("(NEEDED)")).collect();
    let is_runtime =
        |line: &&str| ["[libc.so", "[libm.so", "[libgcc_s.so", "[ld-linux"].iter().any(|name| line.contains(name));
    assert!(!needed.is_empty() && needed.iter().all(is_runtime), "{needed:#?}");
}

#[test]
fn vulkaninfo_runs_through_the_system_loader() {
    let report = output(command("vulkaninfo").env_remove("DISPLAY"));
    let value =
        |key: &str| report.lines().find(|line| line.trim().starts_with(key)).unwrap().split("= ").nth(1).unwrap();
    assert!(value("deviceName").starts_with("Kiln"));
    assert_eq!(value("deviceType"), "PHYSICAL_DEVICE_TYPE_CPU");
    assert!(report.contains("VK_KHR_pipeline_binary"));
}

#[test]
fn a_dispatch_goes_through_the_system_loader() {
    let child = Child::define("double", |input| {
        let gpu = Gpu::new(&loader(), Options::default()).unwrap();
        assert!(gpu.name().starts_with("Kiln"));
        let shader = glsl("comp", "layout(binding = 0) buffer Value { uint value; }; void main() { value *= 2; }");
        dispatch(&gpu, &shader, [1, 1, 1], &[input])
    });
    assert_eq!(child.input(&[21, 0, 0, 0]).run().output, [42, 0, 0, 0]);
}
