#version 450

layout(binding = 0) uniform sampler2D albedo_map;
layout(binding = 1) uniform sampler2D normal_map;
layout(binding = 2) uniform sampler2D surface_map;
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 color;

// The benchmark changes its bits to make shaders that no cache has seen.
const float SALT = 1.0009765625;
const float PI = 3.14159265;
const vec3 LIGHTS[4] = { vec3(-1, -1, 1), vec3(1, -0.5, 1.5), vec3(-0.5, 1, 0.8), vec3(1, 1, 2) };
const vec3 POWERS[4] = { vec3(5, 4, 3), vec3(2, 4, 6), vec3(3, 1, 1), vec3(6, 6, 6) };

float distribution(float n_h, float roughness) {
    float a2 = roughness * roughness * roughness * roughness;
    float d = n_h * n_h * (a2 - 1) + 1;
    return a2 / (PI * d * d);
}

float masking(float cosine, float roughness) {
    float k = (roughness + 1) * (roughness + 1) / 8;
    return cosine / (cosine * (1 - k) + k);
}

void main() {
    vec2 st = uv * vec2(2.2, 1.3);
    vec3 albedo = pow(texture(albedo_map, st).rgb, vec3(2.2));
    vec3 n = normalize((texture(normal_map, st).xyz * 2 - 1) * vec3(0.3, 0.3, 0.5) + vec3(0, 0, 0.5));
    vec3 surface = texture(surface_map, st).rgb;
    float roughness = 0.3 + 0.7 * surface.r, metalness = surface.g, occlusion = surface.b;

    vec3 position = vec3(uv * 2 - 1, 0);
    vec3 v = normalize(vec3(0, 0, 3) - position);
    vec3 f0 = mix(vec3(0.04), albedo, metalness);
    float n_v = max(dot(n, v), 0);
    vec3 sum = 0.03 * albedo * occlusion;
    for (int i = 0; i < 4; i++) {
        vec3 to_light = LIGHTS[i] - position;
        vec3 l = normalize(to_light), h = normalize(l + v);
        float n_l = max(dot(n, l), 0);
        vec3 f = f0 + (1 - f0) * pow(clamp(1 - dot(h, v), 0, 1), 5);
        float g = masking(n_v, roughness) * masking(n_l, roughness);
        vec3 specular = distribution(max(dot(n, h), 0), roughness) * g * f / (4 * n_v * n_l + 1e-4);
        vec3 diffuse = (1 - f) * (1 - metalness) * albedo / PI;
        sum += (diffuse + specular) * POWERS[i] / dot(to_light, to_light) * n_l;
    }
    sum *= SALT;
    color = vec4(pow(sum / (sum + 1), vec3(1 / 2.2)), 1);
}
