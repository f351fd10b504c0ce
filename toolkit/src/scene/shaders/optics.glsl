// A dielectric coat with GGX microfacets, and the camera's film.

float fresnel(float cosine) {
    return 0.045 + 0.955 * pow(clamp(1 - cosine, 0, 1), 5);
}

float highlight(vec3 n, vec3 v, vec3 l, float roughness) {
    vec3 h = normalize(v + l);
    float width = pow(roughness, 4), peak = dot(n, h) * dot(n, h) * (width - 1) + 1;
    return fresnel(dot(l, h)) * width / (4 * peak * peak * max(dot(l, h) * dot(l, h), 0.1));
}

vec3 film(vec3 light) {
    return light * (2.51 * light + 0.1) / (light * (2.43 * light + 0.9) + 0.2);
}
