#version 460
#extension GL_EXT_ray_tracing : require
#extension GL_GOOGLE_include_directive : require

#include "payload.glsl"
layout(location = 0) rayPayloadInEXT Found found;

void main() {
    found.distance = -1;
    found.color = mix(vec3(0.34, 0.30, 0.26), vec3(0.36, 0.44, 0.58), max(gl_WorldRayDirectionEXT.y, 0));
}
