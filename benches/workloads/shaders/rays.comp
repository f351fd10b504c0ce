#version 460
#extension GL_EXT_ray_query : require

layout(local_size_x = 64) in;
layout(constant_id = 0) const bool SHADOW = false;
layout(constant_id = 1) const bool CUT_OUT = false;

struct Ray { vec3 origin; float start; vec3 direction; float end; };
layout(binding = 0) uniform accelerationStructureEXT world;
layout(binding = 1) readonly buffer Rays { Ray rays[]; };
layout(binding = 2) writeonly buffer Hits { int hits[]; };

void main() {
    Ray ray = rays[gl_GlobalInvocationID.x];
    uint flags = (CUT_OUT ? 0 : gl_RayFlagsOpaqueEXT) | (SHADOW ? gl_RayFlagsTerminateOnFirstHitEXT : 0);
    rayQueryEXT query;
    rayQueryInitializeEXT(query, world, flags, 0xff, ray.origin, ray.start, ray.direction, ray.end);
    while (rayQueryProceedEXT(query)) {
        if (CUT_OUT && fract(8 * rayQueryGetIntersectionBarycentricsEXT(query, false).x) < 0.3)
            rayQueryConfirmIntersectionEXT(query);
    }
    int hit = -1;
    if (rayQueryGetIntersectionTypeEXT(query, true) != gl_RayQueryCommittedIntersectionNoneEXT)
        hit = SHADOW ? 0 : rayQueryGetIntersectionPrimitiveIndexEXT(query, true);
    hits[gl_GlobalInvocationID.x] = hit;
}
