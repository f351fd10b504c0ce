#version 450
// Takes a vertex from the world to the view of a light or of the camera.

layout(binding = 0) uniform Views { mat4 views[18]; };
layout(push_constant) uniform Draw { uint view; };

layout(location = 0) in vec3 in_position;
layout(location = 1) in vec3 in_normal;
layout(location = 2) in vec2 in_uv;

layout(location = 0) out vec3 position;
layout(location = 1) out vec3 normal;
layout(location = 2) out vec2 uv;

void main() {
    position = in_position;
    normal = in_normal;
    uv = in_uv;
    gl_Position = vec4(position, 1) * views[view];
}
