#version 450
// Paints one of the two textures. Both tile.

layout(constant_id = 0) const bool WOOD = false;

layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 texel;

vec2 random(vec2 cell, vec2 period) {
    uvec2 bits = uvec2(cell - period * floor((cell + 0.5) / period)) * uvec2(0x9e3779b1u, 0x85ebca6bu);
    uint hash = (bits.x + 0x27d4eb2fu ^ bits.y) * 0xc2b2ae35u;
    hash = (hash ^ hash >> 15) * 0x2c1b3c6du;
    return unpackUnorm2x16(hash ^ hash >> 13);
}

float noise(vec2 point, vec2 period) {
    vec2 cell = floor(point * period), blend = smoothstep(0, 1, point * period - cell);
    vec2 upper = vec2(random(cell, period).x, random(cell + vec2(1, 0), period).x);
    vec2 lower = vec2(random(cell + vec2(0, 1), period).x, random(cell + 1, period).x);
    vec2 row = mix(upper, lower, blend.y);
    return mix(row.x, row.y, blend.x);
}

float clouds(vec2 point, vec2 period) {
    float sum = 0;
    for (float scale = 1; scale <= 16; scale *= 2) sum += noise(point, period * scale) / scale;
    return sum / 1.9375;
}

// Near zero on the borders between random cells.
float cracks(vec2 point, vec2 period) {
    vec2 cell = floor(point * period), nearest = vec2(9);
    for (int i = 0; i < 9; i++) {
        vec2 other = cell + vec2(i % 3, i / 3) - 1;
        float reach = distance(point * period, other + random(other, period));
        nearest = vec2(min(nearest.x, reach), clamp(reach, nearest.x, nearest.y));
    }
    return nearest.y - nearest.x;
}

// Four planks: their colour, gamma encoded, and their roughness.
vec4 wood() {
    vec2 plank = random(vec2(floor(uv.y * 4), 0), vec2(4));
    vec2 point = uv + plank;
    float rings = fract(uv.y * 30 + 9 * clouds(point, vec2(2, 7)));
    float grain = 0.35 * smoothstep(0, 0.8, rings) * smoothstep(0, 0.15, 1 - rings) + 0.65 * clouds(point, vec2(5, 96));
    float gap = smoothstep(0.004, 0.016, 0.5 - abs(fract(uv.y * 4) - 0.5));
    vec3 color = mix(vec3(0.33, 0.23, 0.16), vec3(0.62, 0.48, 0.35), grain) * (0.88 + 0.24 * plank.x);
    return vec4(color * mix(0.35, 1, gap), 0.62 - 0.3 * grain);
}

// Clouds, speckles, cracks and vertical streaks.
vec4 patterns() {
    float soft = clouds(uv, vec2(8));
    return vec4(soft, noise(uv, vec2(256)), smoothstep(0, 0.07, cracks(uv + soft * 0.03, vec2(20))), clouds(uv, vec2(24, 2)));
}

void main() {
    texel = WOOD ? wood() : patterns();
}
