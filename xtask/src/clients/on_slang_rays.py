"""Traces a field of tilted tiles with slangpy, half by ray queries and half by a ray tracing pipeline."""

import numpy as np
import slangpy as spy

SIDE = 128
SHADERS = """
struct Payload { float3 color; };
RaytracingAccelerationStructure scene;
RWStructuredBuffer<float4> pixels;

RayDesc camera(uint2 pixel) {
    RayDesc ray = { float3(0, 0, -4), 0, float3((pixel + 0.5) / 128 - 0.5, 1), 100 };
    return ray;
}

float3 paint(float2 weights, uint instance, float distance) {
    return float3(weights, instance % 5 / 4.0) * saturate(2 - distance / 4);
}

[shader("compute")]
[numthreads(8, 8, 1)]
void by_query(uint3 id: SV_DispatchThreadID) {
    RayQuery<RAY_FLAG_NONE> query;
    query.TraceRayInline(scene, RAY_FLAG_NONE, 0xff, camera(id.xy));
    query.Proceed();
    float3 color = 0.2;
    if (query.CommittedStatus() == COMMITTED_TRIANGLE_HIT)
        color = paint(query.CommittedTriangleBarycentrics(), query.CommittedInstanceID(), query.CommittedRayT());
    pixels[id.y * 128 + id.x] = float4(color, 1);
}

[shader("raygeneration")]
void by_pipeline() {
    uint2 pixel = DispatchRaysIndex().xy + uint2(0, 64);
    Payload payload = { float3(0) };
    TraceRay(scene, RAY_FLAG_NONE, 0xff, 0, 0, 0, camera(pixel), payload);
    pixels[pixel.y * 128 + pixel.x] = float4(payload.color, 1);
}

[shader("miss")]
void miss(inout Payload payload) { payload.color = float3(0.1, 0.2, 0.4); }

[shader("closesthit")]
void hit(inout Payload payload, BuiltInTriangleIntersectionAttributes attributes) {
    payload.color = paint(attributes.barycentrics, InstanceID(), RayTCurrent());
}
"""


def build(device: spy.Device, inputs: object) -> spy.AccelerationStructure:
    description = spy.AccelerationStructureBuildDesc({"inputs": [inputs]})
    sizes = device.get_acceleration_structure_sizes(description)
    scratch = device.create_buffer(size=sizes.scratch_size, usage=spy.BufferUsage.unordered_access)
    structure = device.create_acceleration_structure(size=sizes.acceleration_structure_size)
    encoder = device.create_command_encoder()
    encoder.build_acceleration_structure(description, structure, None, scratch)
    device.submit_command_buffer(encoder.finish())
    device.wait()
    return structure


def main() -> None:
    device = spy.Device(type=spy.DeviceType.vulkan)
    print(device.info.adapter_name)
    usage = spy.BufferUsage.shader_resource | spy.BufferUsage.acceleration_structure_build_input
    corners = np.array([[-1, -1, 0], [1, -1, 0], [0, 1, 0]], dtype=np.float32) * 0.3
    triangle = spy.AccelerationStructureBuildInputTriangles(
        {
            "vertex_buffers": [device.create_buffer(data=corners, usage=usage)],
            "vertex_format": spy.Format.rgb32_float,
            "vertex_count": 3,
            "vertex_stride": 12,
            "flags": spy.AccelerationStructureGeometryFlags.opaque,
        }
    )
    tile, instances = build(device, triangle), device.create_acceleration_structure_instance_list(100)
    for index in range(100):
        place = spy.math.matrix_from_translation(spy.float3(index % 10 - 4.5, index // 10 - 4.5, index % 3) * 0.4)
        transform = spy.float3x4(spy.math.mul(place, spy.math.matrix_from_rotation_xyz(spy.float3(index * 0.37))))
        fields = {"transform": transform, "instance_id": index, "instance_mask": 0xFF}
        instances.write(index, {**fields, "acceleration_structure": tile.handle})
    scene = build(device, instances.build_input_instances())

    pixels = device.create_buffer(size=SIDE * SIDE * 16, usage=spy.BufferUsage.unordered_access)
    module = device.load_module_from_source("rays", SHADERS)
    kernel = device.create_compute_kernel(device.link_program([module], [module.entry_point("by_query")]))
    kernel.dispatch(thread_count=[SIDE, SIDE // 2, 1], vars={"scene": scene, "pixels": pixels})

    program = device.link_program([module], [module.entry_point(name) for name in ("by_pipeline", "miss", "hit")])
    group = spy.HitGroupDesc(hit_group_name="tiles", closest_hit_entry_point="hit")
    pipeline = device.create_ray_tracing_pipeline(program, [group], max_recursion=1, max_ray_payload_size=12)
    table = device.create_shader_table(program, ["by_pipeline"], ["miss"], ["tiles"])
    encoder = device.create_command_encoder()
    with encoder.begin_ray_tracing_pass() as tracing:
        cursor = spy.ShaderCursor(tracing.bind_pipeline(pipeline, table))
        cursor["scene"], cursor["pixels"] = scene, pixels
        tracing.dispatch_rays(0, [SIDE, SIDE // 2, 1])
    device.submit_command_buffer(encoder.finish())

    colors = pixels.to_numpy().view(np.float32)
    print("pixels=" + (colors.clip(0, 1) * 255).round().astype(np.uint8).tobytes().hex())
    device.close()


if __name__ == "__main__":
    main()
