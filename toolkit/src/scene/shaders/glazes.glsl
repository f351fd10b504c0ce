// The glazes, as functions of `uv`: u goes round a pot, and v up its outside and down its inside.

const uint CELADON = 0, OXBLOOD = 1, TENMOKU = 2, COBALT = 3, ASH = 4, TURQUOISE = 5;

float band(float x, float from, float to) {
    float soft = fwidth(x);
    return smoothstep(from - soft, from + soft, x) - smoothstep(to - soft, to + soft, x);
}

// Brushwork for the plum vase: waves, scrolling flowers and a collar of petals, between rules.
float brushwork(float height, float tremor) {
    float turn = uv.x * 2 * PI;
    float rules = band(height, 0.14, 0.17) + band(height, 0.66, 0.68) + band(height, 0.71, 0.75)
        + band(height, 1.87, 1.91) + band(height, 1.94, 1.96) + band(height, 2.5, 2.7);
    float waves = band(height, 0.2, 0.63) * smoothstep(0, 0.4, sin(height * 48 - 7 * abs(sin(turn * 5))));
    float petals = band(height - 0.2 * abs(sin(turn * 6)), 1.99, 2.07) + band(height - 0.2 * abs(sin(turn * 6)), 2.11, 2.13);

    float side = sign(sin(turn * 3));
    vec2 flower = vec2((fract(uv.x * 6) - 0.5) * 0.68, height - 1.31 + 0.17 * side);
    float angle = atan(flower.y, flower.x), reach = length(flower) + 0.03 * (tremor - 0.5);
    float bloom = reach / (0.17 + 0.08 * abs(sin(angle * 4)));
    float flowers = band(bloom, 0.34, 0.62) * 0.95 + band(bloom, 0.7, 1) * 0.75 + band(bloom, -1, 0.22);
    float vine = height - 1.31 - 0.4 * sin(turn * 3);
    float leaves = band(abs(vine) - 0.1 * pow(abs(sin(turn * 18)), 3), -1, 0.014);
    return min(rules + waves + petals + flowers + leaves * step(1.05, bloom), 1);
}

Surface glazed() {
    vec4 pattern = texture(patterns, uv * vec2(2, 1.6));
    float clouds = pattern.r, speckles = pattern.g, cracks = pattern.b, streaks = pattern.a;
    vec3 clay = vec3(0.22, 0.10, 0.05) * (0.6 + 0.8 * clouds) * (0.8 + 0.4 * speckles);
    vec3 color;
    // How far up the pot the glaze ends, and how deep the potter's fingers left rings.
    float foot = 0.15, rings = 0.0012;

    switch (glaze) {
    case CELADON:
        color = mix(vec3(0.10, 0.24, 0.18), vec3(0.30, 0.46, 0.36), clouds);
        color = mix(vec3(0.09, 0.10, 0.06), color, cracks);
        color = mix(color, clay, band(uv.y, 0.69, 0.77) * 0.8);
        break;
    case OXBLOOD:
        color = mix(vec3(0.05, 0.002, 0.006), vec3(0.36, 0.010, 0.012), streaks * (0.5 + uv.y * 1.5));
        color = mix(color, vec3(0.62, 0.60, 0.50), smoothstep(0.68, 0.78, uv.y + 0.25 * (streaks - 0.5)));
        rings = 0.0004;
        break;
    case TENMOKU:
        float fur = streaks - 2.2 * abs(uv.y - 0.63);
        color = mix(vec3(0.006, 0.007, 0.016), vec3(0.34, 0.13, 0.025), smoothstep(0.05, 0.6, fur));
        foot = 0.2 + 0.2 * streaks;
        break;
    case COBALT:
        color = mix(vec3(0.62, 0.65, 0.67), vec3(0.008, 0.025, 0.17) * (0.4 + 2 * clouds), brushwork(position.y, clouds));
        rings = 0.0002;
        break;
    case ASH:
        color = mix(vec3(0.10, 0.11, 0.03), vec3(0.52, 0.44, 0.24), smoothstep(0.25, 0.75, streaks));
        color *= 1 - 0.7 * smoothstep(0.85, 0.95, speckles);
        foot = 0.68 - 0.7 * textureLod(patterns, vec2(uv.x, uv.y * 0.2), 3).a;
        rings = 0.003;
        break;
    case TURQUOISE:
        color = mix(vec3(0.005, 0.10, 0.16), vec3(0.04, 0.40, 0.42), clouds) * (0.7 + 0.3 * cracks);
        color = mix(color, clay, band(uv.y, 0.55, 0.65) * 0.9);
        break;
    default:
        color = mix(vec3(0.62, 0.06, 0.003), vec3(0.8, 0.2, 0.008), clouds * (0.6 + uv.y));
        color = mix(color, vec3(0.06, 0.06, 0.015), band(uv.y + 0.09 * abs(sin(uv.x * 4 * PI)), 0.62, 2));
        return Surface(color, 0.36, 0);
    }

    float coat = band(uv.y - foot, 0, 2);
    float relief = rings * sin(position.y * 42 + clouds * 3) + 0.003 * clouds + (1 - coat) * 0.002 * speckles;
    return Surface(mix(clay, color, coat), mix(0.8, 0.16, coat), relief);
}
