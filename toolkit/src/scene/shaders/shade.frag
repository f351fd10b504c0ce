#version 450
#extension GL_GOOGLE_include_directive : require
// Lights a surface: a diffuse body under a dielectric coat, with GGX microfacets.

// Glazed, wood or plaster.
layout(constant_id = 0) const uint KIND = 0;

layout(binding = 0) uniform Views { mat4 views[18]; };
layout(binding = 1) uniform Camera { vec3 eye; };
layout(binding = 2) uniform sampler2D patterns;
layout(binding = 3) uniform sampler2D planks;
layout(binding = 4) uniform sampler2D sun_depths;
layout(binding = 5) uniform sampler2DShadow sun_map;
layout(binding = 6) uniform sampler2DArrayShadow sky_maps;
layout(push_constant) uniform Draw { uint view, glaze; };

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 uv;
layout(location = 0) out vec4 pixel;

const vec3 SUN = vec3(2.3, 1.95, 1.5), SKY = vec3(0.27, 0.31, 0.38), BOUNCE = vec3(0.24, 0.15, 0.085);

// Sharper than the level that its slant asks for.
#define plank(point) texture(planks, point, -1.2)
#include "surfaces.glsl"
#include "optics.glsl"
#include "light.glsl"

vec3 tilted(vec3 facing, float relief) {
    vec3 across = cross(dFdy(position), facing), down = cross(facing, dFdx(position));
    vec3 slope = (dFdx(relief) * across + dFdy(relief) * down) / dot(dFdx(position), across);
    return dot(slope, slope) < 1 ? normalize(facing - slope) : facing;
}

void main() {
    Surface surface = KIND == 0 ? glazed() : KIND == 1 ? wood() : plaster();
    vec3 facing = normalize(normal), n = tilted(facing, surface.relief), v = normalize(eye - position), l = towards(0);
    float sun = sunlight(position, facing), open = openness(position, facing);
    float corner = 1 - 0.45 * exp(-1.6 * length(position.yz - vec2(0, -2.1)));

    vec3 direct = SUN * sun * max(dot(n, l), 0);
    vec3 ambient = (SKY * (0.6 + 0.4 * n.y) + BOUNCE * (0.5 - 0.5 * n.y) * min(0.3 + position.y, 1)) * open * corner;
    vec3 light = surface.color * (direct + ambient) + direct * highlight(n, v, l, max(surface.roughness, 0.3));
    float gloss = 1 - smoothstep(0.15, 0.6, surface.roughness);
    vec3 mirrored = room(reflect(-v, n), surface.roughness * surface.roughness, sun * step(0, dot(facing, l)));
    light += gloss * gloss * fresnel(dot(n, v)) * mirrored * open;

    vec4 clip = vec4(position, 1) * views[view];
    pixel = vec4(film(light * (1 - 0.22 * dot(clip.xy, clip.xy) / (clip.w * clip.w))), 1);
}
