#version 450

layout(local_size_x = 64) in;
// A position and a mass.
layout(binding = 0) readonly buffer Bodies { vec4 bodies[]; };
layout(binding = 1) writeonly buffer Accelerations { vec4 accelerations[]; };

void main() {
    vec3 own = bodies[gl_GlobalInvocationID.x].xyz, sum = vec3(0);
    for (uint i = 0; i < 4096; i++) {
        vec4 other = bodies[i];
        vec3 offset = other.xyz - own;
        float inverse = inversesqrt(dot(offset, offset) + 0.01);
        sum += offset * (other.w * inverse * inverse * inverse);
    }
    accelerations[gl_GlobalInvocationID.x] = vec4(sum, 0);
}
