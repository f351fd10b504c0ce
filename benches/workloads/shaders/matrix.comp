#version 450

layout(local_size_x = 16, local_size_y = 16) in;
layout(binding = 0) readonly buffer A { float a[]; };
layout(binding = 1) readonly buffer B { float b[]; };
layout(binding = 2) writeonly buffer C { float c[]; };

const uint N = 512, TILE = 16;
shared float left[TILE][TILE], right[TILE][TILE];

void main() {
    uint row = gl_GlobalInvocationID.y, column = gl_GlobalInvocationID.x;
    uint y = gl_LocalInvocationID.y, x = gl_LocalInvocationID.x;
    float sum = 0;
    for (uint start = 0; start < N; start += TILE) {
        left[y][x] = a[row * N + start + x];
        right[y][x] = b[(start + y) * N + column];
        barrier();
        for (uint k = 0; k < TILE; k++) sum += left[y][k] * right[k][x];
        barrier();
    }
    c[row * N + column] = sum;
}
