#version 450

layout(location = 0) in vec3 normal;
layout(location = 0) out vec4 color;

void main() {
    vec3 n = normalize(normal);
    float diffuse = max(dot(n, vec3(0.48, 0.8, 0.36)), 0), specular = pow(max(dot(n, vec3(0.26, 0.74, 0.62)), 1e-3), 32);
    color = vec4(vec3(0.8, 0.45, 0.25) * (0.15 + diffuse) + 0.4 * specular, 1);
}
