#version 450

layout(push_constant) uniform Sprite { vec4 color; vec2 place; };
layout(location = 0) out vec4 tint;

const vec2 TARGET = vec2(1920, 1080);

void main() {
    vec2 corner = vec2(0x16 >> gl_VertexIndex & 1, 0x34 >> gl_VertexIndex & 1);
    tint = color;
    // On whole pixels, so that a driver's sub-pixel precision does not change the picture.
    vec2 pixel = floor(place * TARGET) + (corner - 0.5) * 16;
    gl_Position = vec4(pixel / TARGET * 2 - 1, 0, 1);
}
