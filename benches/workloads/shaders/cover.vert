#version 450

layout(location = 0) out vec2 uv;

// The benchmark changes its bits to make shaders that no cache has seen.
const float SALT = 1.0009765625;

void main() {
    uv = vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1) * 2;
    gl_Position = vec4(uv * 2 * SALT - 1, 0, 1);
}
