#version 450

layout(location = 0) out vec4 tint;

void main() {
    vec2 corner = vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1) * 2;
    float layer = gl_InstanceIndex / 8.0;
    tint = vec4(mix(corner, 1 - corner.yx, layer), layer, 0.3);
    gl_Position = vec4(corner * 2 - 1, 0, 1);
}
