//! What a shader can ask of a ray query, and tell it.

use ash::vk::GeometryInstanceFlagsKHR as Flags;

use super::*;
use crate::gpu::Instance;
use crate::support::{on_every_tier_with, shade};

#[test]
fn an_instance_has_its_transform_its_numbers_and_its_mask() {
    let results = on_every_tier_with(options, |gpu| {
        let structure = gpu.structure(&[soup(gpu, &[corner(9.0)]), soup(gpu, &[corner(1.0)])]);
        let doubled = [[2.0, 0.0, 0.0, 10.0], [0.0, 2.0, 0.0, 0.0], [0.0, 0.0, 2.0, 1.0]];
        let instances = [
            Instance { custom_index_and_mask: 0xf0 << 24, ..structure.instance([10.0, 0.0, 0.0]) },
            Instance { structure: 0, ..structure.instance([10.0, 0.0, 0.0]) },
            Instance { transform: doubled, custom_index_and_mask: 1 << 24 | 77, ..structure.instance([0.0; 3]) },
        ];
        let world = gpu.structure(&[gpu.instances(&instances)]);
        [
            "vec4(HIT(InstanceId), HIT(InstanceCustomIndex), HIT(GeometryIndex), HIT(T))",
            "vec4(HIT(ObjectRayOrigin), HIT(ObjectRayDirection).z)",
            "vec4(HIT(ObjectToWorld)[3], HIT(WorldToObject)[3].x)",
        ]
        .map(|value| ask(gpu, world, &[ahead(10.5, 0.25)], "0", &format!("while (PROCEED) {{}} result = {value};"))[0])
        .to_vec()
    });
    assert_eq!(results, [[2.0, 77.0, 1.0, 3.0], [0.25, 0.125, -0.5, 0.5], [10.0, 0.0, 1.0, -5.0]]);
}

#[test]
fn flags_of_rays_and_instances_cull_by_face_and_by_opacity() {
    let gpu = gpu();
    let [a, b, c] = corner(2.0);
    // The ray sees the back of the first, and the front of the second.
    let structure = gpu.structure(&[soup(&gpu, &[corner(1.0)]), soup(&gpu, &[[a, c, b]]).translucent()]);
    for (ray_flag, instance_flags, distance) in [
        ("None", Flags::empty(), 1.0),
        ("CullBackFacingTriangles", Flags::empty(), 2.0),
        ("CullBackFacingTriangles", Flags::TRIANGLE_FLIP_FACING, 1.0),
        ("CullBackFacingTriangles", Flags::TRIANGLE_FACING_CULL_DISABLE, 1.0),
        ("CullOpaque", Flags::empty(), 2.0),
        ("CullOpaque", Flags::FORCE_OPAQUE, 0.0),
        ("CullNoOpaque", Flags::FORCE_NO_OPAQUE, 0.0),
    ] {
        let instance =
            Instance { record_offset_and_flags: instance_flags.as_raw() << 24, ..structure.instance([0.0; 3]) };
        let body = "while (PROCEED) rayQueryConfirmIntersectionEXT(q); if (HIT(Type) != 0) result.x = HIT(T);";
        let world = gpu.structure(&[gpu.instances(&[instance])]);
        let result = ask(&gpu, world, &[ahead(0.2, 0.2); 16], &format!("gl_RayFlags{ray_flag}EXT"), body);
        assert_eq!(result, [[distance, 0.0, 0.0, 0.0]; 16], "{ray_flag} with {instance_flags:?}");
    }
}

#[test]
fn a_shader_generates_hits_in_boxes_and_the_nearest_stands() {
    let results = on_every_tier_with(options, |gpu| {
        let boxes = [5.0, 1.0, f32::NAN, 3.0].map(|z| [[0.0, 0.0, z], [1.0, 1.0, z + 1.0]]);
        let body = "while (PROCEED) {
                int box = CANDIDATE(PrimitiveIndex);
                if (box != 1) rayQueryGenerateIntersectionEXT(q, box == 0 ? 5.5 : 3.5);
            }
            if (HIT(Type) != 0) result = vec4(HIT(Type), HIT(PrimitiveIndex), HIT(T), 0);";
        ask(gpu, world_of(gpu, gpu.boxes(&boxes)), &[ahead(0.5, 0.5), ahead(1.5, 0.5)], "0", body)
    });
    assert_eq!(results, [[2.0, 3.0, 3.5, 0.0], [0.0; 4]]);
}

#[test]
fn a_fragment_shader_has_queries_too() {
    let source = "#extension GL_EXT_ray_query : require
        layout(binding = 0) uniform accelerationStructureEXT world;
        layout(location = 0) out vec4 color;
        void main() {
            rayQueryEXT q;
            rayQueryInitializeEXT(q, world, 0, 0xff, vec3((gl_FragCoord.xy - 0.25) / 8, 0), 0, vec3(0, 0, 1), 9);
            while (rayQueryProceedEXT(q)) {}
            color = vec4(rayQueryGetIntersectionTypeEXT(q, true));
        }";
    let pixels = on_every_tier_with(options, |gpu| {
        shade(gpu, &glsl("frag", source), &[Binding::Structure(world_of(gpu, soup(gpu, &[corner(1.0)])))], [8, 8])
    });
    assert_eq!(pixels, Vec::from_iter((0..64).map(|i| [f32::from(i % 8 + i / 8 < 8); 4])));
}
