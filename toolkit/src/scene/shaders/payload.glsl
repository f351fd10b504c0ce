// What a ray brings back.
struct Found {
    // Negative if it met nothing, and then `color` is the sky's.
    float distance;
    vec3 normal;
    vec3 color;
    float roughness;
};
