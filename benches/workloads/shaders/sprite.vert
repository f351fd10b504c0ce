#version 450

layout(push_constant) uniform Sprite { vec4 color; vec2 place; };
layout(location = 0) out vec4 tint;

const vec2 SIZE = 2 * 16 / vec2(1920, 1080);

void main() {
    vec2 corner = vec2(0x16 >> gl_VertexIndex & 1, 0x34 >> gl_VertexIndex & 1);
    tint = color;
    gl_Position = vec4(place * 2 - 1 + (corner - 0.5) * SIZE, 0, 1);
}
