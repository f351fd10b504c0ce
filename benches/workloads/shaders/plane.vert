#version 450
// The ground, from magnified at the bottom of the picture to six times as far away at the top.

layout(location = 0) out vec2 uv;

void main() {
    vec2 screen = vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1) * 4 - 1;
    float distance = 1 / (0.58 + 0.42 * screen.y);
    vec2 ground = vec2(screen.x * distance * 0.7, distance);
    uv = mat2(0.8, 0.6, -0.6, 0.8) * ground;
    gl_Position = vec4(screen, 0.5, 1) * distance;
}
