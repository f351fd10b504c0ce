#version 450

layout(location = 0) out vec2 place;

void main() {
    float angle = 2.1 * gl_VertexIndex + 0.7 * gl_InstanceIndex;
    place = vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1);
    gl_Position = vec4(cos(angle), sin(angle), 0.5, 1 + 0.3 * gl_VertexIndex);
}
