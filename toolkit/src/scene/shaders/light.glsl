// How much of the sun and of the sky reaches a point.

const int SKY_PATCHES = 16;

vec3 towards(int light) {
    return -normalize(views[light][2].xyz);
}

vec3 in_map(int light, vec3 point) {
    vec3 clip = (vec4(point, 1) * views[light]).xyz;
    return vec3(clip.xy * 0.5 + 0.5, min(clip.z, 0.999));
}

// One of `count` points that spread over the unit disc, turned by another angle at each pixel.
vec2 disc(int index, int count) {
    float dither = fract(52.9829 * fract(dot(gl_FragCoord.xy, vec2(0.0671106, 0.0058372))));
    float angle = index * 2.39996 + dither * 2 * PI;
    return sqrt((index + 0.5) / count) * vec2(cos(angle), sin(angle));
}

// The light that the panes of the window let through.
float window(vec2 map) {
    vec2 pane = vec2(map.x - 0.54, map.y - 0.51 + 0.42 * (map.x - 0.54));
    vec2 opening = 1 - smoothstep(vec2(0.31, 0.29), vec2(0.36, 0.34), abs(pane));
    vec2 bars = smoothstep(0.0, 0.022, abs(pane - vec2(0.0, -0.2)));
    return opening.x * opening.y * (0.25 + 0.75 * bars.x * bars.y);
}

// A shadow's edge widens with the distance to what casts it.
float sunlight(vec3 point, vec3 facing) {
    vec3 map = in_map(0, point + 0.035 * facing);
    float gap = 0, blockers = 1e-3;
    for (int i = 0; i < 8; i++) {
        float ahead = map.z - textureLod(sun_depths, map.xy + 0.012 * disc(i, 8), 0).r;
        gap += max(ahead, 0);
        blockers += step(0, ahead);
    }
    float penumbra = min(0.0008 + 0.06 * gap / blockers, 0.012), lit = 0;
    for (int i = 0; i < 16; i++) lit += textureLod(sun_map, vec3(map.xy + penumbra * disc(i, 16), map.z - penumbra), 0);
    return lit / 16 * window(map.xy);
}

// The share of the sky before a surface that no pot hides.
float openness(vec3 point, vec3 facing) {
    float open = 0, whole = 1e-3;
    for (int i = 0; i < SKY_PATCHES; i++) {
        vec3 map = in_map(i + 1, point + 0.07 * facing);
        float weight = max(dot(facing, towards(i + 1)), 0);
        open += weight * texture(sky_maps, vec4(map.xy + 0.006 * disc(i * 7 % 16, 16), i, map.z - 0.003));
        whole += weight;
    }
    return (open + 0.15) / (whole + 0.15);
}

// The room as a glaze mirrors it: a window with four panes, a dim one opposite, walls and the table.
vec3 room(vec3 direction, float blur, float sun) {
    vec3 seen = direction * mat3(views[0]) * vec3(5, 5, -20);
    vec2 pane = abs(abs(seen.xy) / max(seen.z, 1e-3) - vec2(0.15, 0.21));
    vec2 glass = 1 - smoothstep(vec2(0.13, 0.19) - blur, vec2(0.13, 0.19) + blur, pane);
    float opposite = smoothstep(0.90 - blur, 0.95, dot(direction, normalize(vec3(0.9, 0.35, 0.1))));
    vec3 walls = mix(vec3(0.22, 0.13, 0.07), vec3(0.25, 0.28, 0.33), smoothstep(-0.1 - blur, 0.1 + blur, direction.y));
    return walls + vec3(24, 22.5, 20) * glass.x * glass.y * (0.15 + 0.85 * sun) + vec3(1.6, 1.9, 2.4) * opposite;
}
