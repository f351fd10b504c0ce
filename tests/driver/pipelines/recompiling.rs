//! The second compilation, and the names that a profiler gets.

use ash::vk::{self, Format};

use super::calls::device_with;
use super::scene::{entries, new_folder};
use crate::gpu::{Binding, Gpu, sampler_info, texture_info};
use crate::support::{Child, glsl, gpu};

const SHADER: &str = "layout(local_size_x = 64) in;
    layout(binding = 0) uniform sampler2D picture;
    layout(binding = 1) buffer Out { float y[]; };
    void main() { y[gl_LocalInvocationIndex] = textureLod(picture, vec2(1.375, 0.5), 0).r; }";

/// Runs one pipeline on descriptors with more sets of facts than a kernel has variants, and checks each result.
fn sample_in_many_ways(gpu: &Gpu, groups: u32, ways: usize) {
    use vk::SamplerAddressMode as Mode;
    let floats = gpu.texture(texture_info(Format::R32_SFLOAT, 2, 1), &[0.0f32, 1.0]).view;
    let bytes = gpu.texture(texture_info(Format::R8_UNORM, 2, 1), &[0u8, 255]).view;
    let results = gpu.empty_buffer(64 * 4);
    let mut pipeline = None;
    let modes = [(Mode::REPEAT, [0.0, 0.25]), (Mode::CLAMP_TO_EDGE, [1.0, 1.0]), (Mode::MIRRORED_REPEAT, [1.0, 0.75])];
    let cases = modes.into_iter().flat_map(|(mode, wanted)| {
        let filters = [vk::Filter::NEAREST, vk::Filter::LINEAR].into_iter().zip(wanted);
        filters.flat_map(move |(filter, wanted)| [floats, bytes].map(|view| (view, filter, mode, wanted)))
    });
    for (view, filter, mode, wanted) in cases.take(ways) {
        let sampler = gpu.sampler(sampler_info(filter).address_mode_u(mode));
        let bindings = gpu.bindings(&[Binding::Texture(view, sampler), Binding::Storage(results)]);
        let pipeline = *pipeline.get_or_insert_with(|| gpu.compute(&glsl("comp", SHADER), bindings));
        gpu.run(|commands| {
            commands.bind(crate::gpu::Pipeline { bindings, ..pipeline });
            commands.dispatch([groups, 1, 1]);
        });
        assert_eq!(gpu.read::<f32>(results), [wanted; 64], "{:?}, {filter:?}, {mode:?}", view.format);
    }
}

#[test]
fn a_kernel_gets_a_variant_for_each_set_of_facts_up_to_a_limit_and_only_if_it_is_hot() {
    let often = Child::define("often", |_| {
        sample_in_many_ways(&gpu(), 1, 12);
        vec![]
    });
    let long = Child::define("long", |_| {
        sample_in_many_ways(&gpu(), 60_000, 1);
        vec![]
    });
    let variants = |child: &Child, setting: &str| {
        let log = child.clone().env("KILN_LOG", "pipeline").env("KILN_RECOMPILE", setting).run().stderr;
        log.matches("ready after").count()
    };
    assert_eq!([variants(&often, "always"), variants(&often, "never")], [8, 0]);
    assert_eq!([variants(&long, "hot"), variants(&long, "never")], [1, 0]);
}

#[test]
fn a_later_run_finds_the_variants_on_disk_unless_they_are_damaged_or_the_cache_is_disabled() {
    let child = Child::define("stored", |disabled| {
        sample_in_many_ways(&device_with(&[], !disabled.is_empty()), 1, 3);
        vec![]
    });
    let (_parent, folder) = new_folder();
    let child = child.cache(&folder).env("KILN_LOG", "pipeline").env("KILN_RECOMPILE", "always");
    let compiled_and_loaded = |child: &Child| {
        let log = child.run().stderr;
        [": ready after", ": loaded from the disk cache after"].map(|outcome| log.matches(outcome).count())
    };
    assert_eq!([compiled_and_loaded(&child), compiled_and_loaded(&child)], [[3, 0], [0, 3]]);
    assert_eq!(compiled_and_loaded(&child.input(&[1])), [3, 0]);
    assert_eq!(entries(&folder).len(), 1, "a variant is no pipeline binary");

    let mut files = std::fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path());
    let variant = files.find(|path| path.extension().is_some_and(|ending| ending == "variant")).unwrap();
    let mut bytes = std::fs::read(&variant).unwrap();
    bytes[300] ^= 1;
    std::fs::write(variant, bytes).unwrap();
    assert_eq!([compiled_and_loaded(&child), compiled_and_loaded(&child)], [[1, 2], [0, 3]]);
}

#[test]
#[cfg(target_os = "linux")]
fn the_map_for_perf_names_each_kernel_where_its_code_is() {
    let child = Child::define("profiled", |_| {
        let gpu = gpu();
        sample_in_many_ways(&gpu, 1, 12);
        let path = format!("/tmp/perf-{}.map", std::process::id());
        let (names, mappings) =
            (std::fs::read_to_string(&path).unwrap(), std::fs::read_to_string("/proc/self/maps").unwrap());
        std::fs::remove_file(path).unwrap();
        let number = |text: &str| usize::from_str_radix(text, 16).unwrap();
        let code = mappings.lines().filter(|line| line.contains(" r-xp 00000000 00:00 "));
        let code = Vec::from_iter(code.map(|line| line.split([' ', '-']).take(2).map(number).collect::<Vec<_>>()));
        for line in names.lines() {
            let address = number(line.split(' ').next().unwrap());
            assert!(code.iter().any(|range| (range[0]..range[1]).contains(&address)), "{line}");
        }
        names.into_bytes()
    });
    let names =
        String::from_utf8(child.env("KILN_PERF_MAP", "1").env("KILN_RECOMPILE", "always").run().output).unwrap();
    assert_eq!(names.matches("kiln compute stage ").count(), 9, "{names}");
    assert!(names.contains(" variant 7\n") && names.contains("kiln routine Sample Plane R8_UNORM\n"), "{names}");
}
