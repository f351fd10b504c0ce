#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let folder = std::env::temp_dir().join(format!("kiln-fuzz-{}", std::process::id()));
    vulkan_kiln::fuzzing::cache_folder(&folder, input);
});
