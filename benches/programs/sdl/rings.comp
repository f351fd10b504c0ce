#version 450

layout(local_size_x = 8, local_size_y = 8) in;
layout(set = 1, binding = 0, rgba8) uniform writeonly image2D rings;

void main() {
    vec2 place = vec2(gl_GlobalInvocationID.xy) / vec2(imageSize(rings));
    float wave = 0.5 + 0.5 * cos(50 * distance(place, vec2(0.5)));
    imageStore(rings, ivec2(gl_GlobalInvocationID.xy), vec4(place, wave, 0.8));
}
