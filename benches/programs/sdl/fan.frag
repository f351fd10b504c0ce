#version 450

layout(set = 2, binding = 0) uniform sampler2D rings;
layout(location = 0) in vec2 place;
layout(location = 0) out vec4 color;

void main() {
    color = texture(rings, place);
}
