#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| vulkan_kiln::fuzzing::binary(input));
