#version 450

layout(binding = 0) uniform Camera { mat4 camera; };
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 in_normal;
layout(location = 0) out vec3 normal;

void main() {
    normal = in_normal;
    gl_Position = vec4(position, 1) * camera;
}
