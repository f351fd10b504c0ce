// What things are made of. It needs `position`, `uv`, `glaze`, `patterns` and `plank`.

const float PI = 3.14159265;

struct Surface {
    vec3 color;
    float roughness;
    // Height above the mesh.
    float relief;
};

#include "glazes.glsl"

Surface wood() {
    vec4 texel = plank(position.xz * vec2(0.13, 0.2) + position.x * vec2(0, 0.012));
    return Surface(pow(texel.rgb, vec3(2.2)), texel.a, 0);
}

Surface plaster() {
    vec4 coarse = texture(patterns, position.xy * 0.11), fine = texture(patterns, position.xy * 0.37);
    return Surface(vec3(0.25, 0.245, 0.235) * (0.8 + 0.4 * coarse.r), 0.95, 0.04 * coarse.r + 0.008 * fine.r);
}
