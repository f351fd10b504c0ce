#version 460
#extension GL_EXT_ray_tracing : require
#extension GL_GOOGLE_include_directive : require
// Describes the surface that a ray has met.

// Glazed, wood or plaster.
layout(constant_id = 0) const uint KIND = 0;

struct Vertex { float position[3], normal[3], uv[2]; };
layout(binding = 2) uniform sampler2D patterns;
layout(binding = 3) uniform sampler2D planks;
layout(binding = 4) readonly buffer Vertices { Vertex vertices[]; };
layout(binding = 5) readonly buffer Indices { uint indices[]; };
layout(binding = 6) readonly buffer Glazes { uint glazes[]; };

#include "payload.glsl"
layout(location = 0) rayPayloadInEXT Found found;
hitAttributeEXT vec2 weights;

vec3 position;
vec2 uv;
uint glaze;

// A ray has no neighbours to take derivatives from. The many paths through a pixel filter instead.
#define fwidth(x) 0.002
#define texture(map, point) textureLod(map, point, 0)
#define plank(point) textureLod(planks, point, 0)
#include "surfaces.glsl"

void main() {
    vec3 shares = vec3(1 - weights.x - weights.y, weights), normal = vec3(0);
    uv = vec2(0);
    for (int i = 0; i < 3; i++) {
        Vertex vertex = vertices[indices[gl_InstanceCustomIndexEXT + 3 * gl_PrimitiveID + i]];
        normal += shares[i] * vec3(vertex.normal[0], vertex.normal[1], vertex.normal[2]);
        uv += shares[i] * vec2(vertex.uv[0], vertex.uv[1]);
    }
    position = gl_WorldRayOriginEXT + gl_HitTEXT * gl_WorldRayDirectionEXT;
    glaze = glazes[gl_InstanceID];
    Surface surface = KIND == 0 ? glazed() : KIND == 1 ? wood() : plaster();
    found = Found(gl_HitTEXT, normalize(normal), surface.color, surface.roughness);
}
