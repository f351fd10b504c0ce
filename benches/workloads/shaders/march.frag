#version 450
// Rows of spheres over a floor. Neighbouring rays take very different numbers of steps.

layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 color;

float field(vec3 point) {
    vec3 cell = vec3(mod(point.x, 2) - 1, point.y, mod(point.z, 2) - 1);
    return min(length(cell) - 0.6, point.y + 0.6);
}

void main() {
    vec3 eye = vec3(0.2, 1.6, 0), ray = normalize(vec3((uv * 2 - 1) * vec2(1.78, -1) - vec2(0, 0.8), 2));
    float travelled = 0;
    int steps = 0;
    for (; steps < 64; steps++) {
        float clearance = field(eye + travelled * ray);
        if (clearance < 0.002 * travelled || travelled > 40) break;
        travelled += clearance;
    }
    vec3 hit = eye + travelled * ray;
    vec2 e = vec2(0.01, 0);
    vec3 normal = normalize(vec3(field(hit + e.xyy), field(hit + e.yxy), field(hit + e.yyx)) - field(hit));
    vec3 lit = vec3(0.9, 0.6, 0.4) * (0.55 + 0.45 * dot(normal, vec3(0.48, 0.8, -0.36))) * (1 - steps / 96.0);
    color = vec4(mix(lit, vec3(0.6, 0.7, 0.9), min(travelled / 40, 1)), 1);
}
