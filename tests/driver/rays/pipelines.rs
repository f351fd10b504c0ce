//! Ray tracing pipelines: their six stages, recursion, libraries and binaries.

use ash::vk::{self, ShaderStageFlags as Stage};

use super::*;
use crate::gpu::{Buffer, Instance, Pipeline, Rays, Shader, Tables};
use crate::support::on_every_tier_with;

const WIDTH: u32 = 5;
const HEIGHT: u32 = 7;

fn shader(stage: Stage, declarations: &str, body: &str) -> (Stage, Shader) {
    let names = [
        (Stage::RAYGEN_KHR, "rgen"),
        (Stage::MISS_KHR, "rmiss"),
        (Stage::CLOSEST_HIT_KHR, "rchit"),
        (Stage::ANY_HIT_KHR, "rahit"),
        (Stage::INTERSECTION_KHR, "rint"),
        (Stage::CALLABLE_KHR, "rcall"),
    ];
    let source = format!(
        "#extension GL_EXT_ray_tracing : require
        layout(binding = 0) uniform accelerationStructureEXT world;
        layout(binding = 1) buffer Results {{ float results[]; }};
        layout(shaderRecordEXT) buffer Record {{ uint group; }};
        #define TRACE(origin) traceRayEXT(world, 0, 0xff, 0, 0, 0, origin, 0, vec3(0, 0, 1), 100, 0)
        {declarations}
        void main() {{ {body} }}"
    );
    (stage, glsl(names.iter().find(|name| name.0 == stage).unwrap().1, &source))
}

/// Each column of rays meets something else, as [`EXPECTED`] says.
struct Gallery {
    rays: Rays,
    results: Buffer,
}

const EXPECTED: [f32; WIDTH as usize] = [
    // Nothing: the miss shader gives its group, negated.
    -1.0, // Three mirrors that each trace on and add 10, and then the miss.
    29.0, // Two veils, of which the any-hit shader ignores the nearer. It gives the distance.
    6.0,  // A box, whose intersection shader reports an attribute of 40 and a kind of 2.
    42.0, // A triangle that has a callable shader square its distance and add its group.
    15.0,
];

impl Gallery {
    fn new(gpu: &Gpu) -> Self {
        let shelves = [
            soup(gpu, &[1.0, 2.0, 3.0].map(corner)),
            soup(gpu, &[5.0, 6.0].map(corner)).translucent(),
            gpu.boxes(&[[[0.0, 0.0, 1.0], [1.0, 1.0, 2.0]]]),
            soup(gpu, &[corner(3.0)]),
        ];
        let instances = Vec::from_iter(shelves.into_iter().zip(0..).map(|(geometry, index)| Instance {
            record_offset_and_flags: index,
            ..gpu.structure(&[geometry]).instance([index as f32 + 1.0, 0.0, 0.0])
        }));
        let (world, results) =
            (gpu.structure(&[gpu.instances(&instances)]), gpu.buffer(&[0f32; (WIDTH * HEIGHT) as usize]));
        let incoming = "layout(location = 0) rayPayloadInEXT float value;";
        let hit =
            |declarations: &str, body| shader(Stage::CLOSEST_HIT_KHR, &format!("{incoming} {declarations}"), body);
        let generate = "TRACE(vec3(gl_LaunchIDEXT.x + 0.1, 0.1 + 0.1 * gl_LaunchIDEXT.y, 0));
            results[gl_LaunchIDEXT.y * gl_LaunchSizeEXT.x + gl_LaunchIDEXT.x] = value;";
        let groups = vec![
            vec![shader(Stage::RAYGEN_KHR, "layout(location = 0) rayPayloadEXT float value;", generate)],
            vec![shader(Stage::MISS_KHR, incoming, "value = -float(group);")],
            vec![hit("", "TRACE(gl_WorldRayOriginEXT + vec3(0, 0, gl_HitTEXT + 0.5)); value += 10;")],
            vec![
                hit("", "value = gl_HitTEXT;"),
                shader(Stage::ANY_HIT_KHR, incoming, "if (gl_PrimitiveID == 0) ignoreIntersectionEXT;"),
            ],
            vec![
                hit("hitAttributeEXT float label;", "value = label + gl_HitKindEXT;"),
                shader(
                    Stage::INTERSECTION_KHR,
                    "hitAttributeEXT float label;",
                    "label = 40; reportIntersectionEXT(1.5, 2);",
                ),
            ],
            vec![hit(
                "layout(location = 1) callableDataEXT float data;",
                "data = gl_HitTEXT; executeCallableEXT(0, 1); value = data;",
            )],
            vec![shader(
                Stage::CALLABLE_KHR,
                "layout(location = 1) callableDataInEXT float data;",
                "data = data * data + group;",
            )],
        ];
        let bindings = gpu.bindings(&[Binding::Structure(world), Binding::Storage(results)]);
        Self { rays: Rays { groups, bindings, recursion: 4 }, results }
    }

    fn trace(&self, gpu: &Gpu, pipeline: Pipeline, tables: &Tables) -> Vec<f32> {
        gpu.run(|commands| {
            commands.bind(pipeline);
            gpu.trace(commands, tables, [WIDTH, HEIGHT]);
        });
        gpu.read(self.results)
    }

    #[track_caller]
    fn check(&self, gpu: &Gpu, pipeline: Pipeline) {
        assert_eq!(self.trace(gpu, pipeline, &self.rays.tables(gpu, pipeline)), EXPECTED.repeat(HEIGHT as usize));
    }
}

#[test]
fn all_six_stages_run_and_hit_shaders_recurse() {
    let results = on_every_tier_with(options, |gpu| {
        let gallery = Gallery::new(gpu);
        let pipeline = gpu.rays(&gallery.rays);
        gallery.trace(gpu, pipeline, &gallery.rays.tables(gpu, pipeline))
    });
    assert_eq!(results, EXPECTED.repeat(HEIGHT as usize));
}

#[test]
fn a_pipeline_from_binaries_has_the_same_handles_on_another_device_and_tier() {
    let (first, second) = (gpu(), gpu_with(&[("KILN_ISA", "portable")], options()));
    let rays = Gallery::new(&first).rays;
    let (original, binaries) = first.capture_rays(&rays).unwrap();
    let handles = first.group_handles(original, rays.groups.len());
    for gpu in [&first, &second] {
        let gallery = Gallery::new(gpu);
        let restored = gpu.restore_rays(&gallery.rays, &binaries).unwrap();
        assert_eq!(gpu.group_handles(restored, handles.len()), handles);
        gallery.check(gpu, restored);
    }
}

#[test]
fn stored_binaries_of_all_six_stages_open() {
    let (gpu, path) = (gpu(), concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/rays-v1/binaries.postcard"));
    let gallery = Gallery::new(&gpu);
    let binaries: Vec<crate::gpu::Binary> = postcard::from_bytes(&std::fs::read(path).unwrap()).unwrap();
    gallery.check(&gpu, gpu.restore_rays(&gallery.rays, &binaries).unwrap());
}

fn interface() -> vk::RayTracingPipelineInterfaceCreateInfoKHR<'static> {
    let interface = vk::RayTracingPipelineInterfaceCreateInfoKHR::default();
    interface.max_pipeline_ray_payload_size(4).max_pipeline_ray_hit_attribute_size(8)
}

#[test]
fn a_pipelines_groups_may_be_made_of_a_librarys_shaders() {
    let (gpu, interface) = (gpu(), interface());
    let gallery = Gallery::new(&gpu);
    let linked = gallery.rays.with_info(&gpu, |info| {
        let (info, bindings) = (info.library_interface(&interface), gallery.rays.bindings);
        let library =
            [gpu.try_rays(info.flags(vk::PipelineCreateFlags::LIBRARY_KHR).groups(&[]), bindings).unwrap().handle];
        let libraries = vk::PipelineLibraryCreateInfoKHR::default().libraries(&library);
        gpu.try_rays(info.stages(&[]).library_info(&libraries), bindings).unwrap()
    });
    gallery.check(&gpu, linked);
}

#[test]
fn a_library_brings_its_groups_after_the_pipelines_own_with_their_handles() {
    let gpu = gpu();
    let gallery = Gallery::new(&gpu);
    let (own, others) = gallery.rays.groups.split_at(2);
    let interface = interface();
    let create = |groups: &[_], flags, libraries: &[vk::Pipeline]| {
        let libraries = vk::PipelineLibraryCreateInfoKHR::default().libraries(libraries);
        Rays { groups: groups.to_vec(), ..gallery.rays.clone() }.with_info(&gpu, |info| {
            let info = info.flags(flags).library_interface(&interface).library_info(&libraries);
            gpu.try_rays(info, gallery.rays.bindings).unwrap()
        })
    };
    let library = create(others, vk::PipelineCreateFlags::LIBRARY_KHR, &[]);
    let linked = create(own, vk::PipelineCreateFlags::empty(), &[library.handle]);
    assert_eq!(
        gpu.group_handles(linked, own.len() + others.len())[own.len()..],
        gpu.group_handles(library, others.len())
    );
    gallery.check(&gpu, linked);
}

#[test]
fn a_record_with_a_damaged_handle_or_outside_its_table_runs_nothing() {
    let gpu = gpu();
    let mut gallery = Gallery::new(&gpu);
    let generate = "value = 7; TRACE(vec3(gl_LaunchIDEXT.x + 0.1, 0.1, 0)); results[gl_LaunchIDEXT.x] = value;";
    gallery.rays.groups[0][0] = shader(Stage::RAYGEN_KHR, "layout(location = 0) rayPayloadEXT float value;", generate);
    let pipeline = gpu.rays(&gallery.rays);
    let mut tables = gallery.rays.tables(&gpu, pipeline);
    tables[1].device_address = gpu.address(gpu.buffer(&[0xa5u8; 64]));
    tables[2].size = 2 * tables[2].stride;
    assert_eq!(gallery.trace(&gpu, pipeline, &tables)[..5], [7.0, 37.0, 6.0, 7.0, 7.0]);
}

#[test]
fn recursion_without_end_stops_before_the_stack_does() {
    let gpu = gpu();
    let mut gallery = Gallery::new(&gpu);
    let incoming = "layout(location = 0) rayPayloadInEXT float value;";
    gallery.rays.groups[1][0] = shader(Stage::MISS_KHR, incoming, "value = 0; TRACE(vec3(-1)); value++;");
    let pipeline = gpu.rays(&gallery.rays);
    assert_eq!(gallery.trace(&gpu, pipeline, &gallery.rays.tables(&gpu, pipeline))[0], 127.0);
}
