// How much of the sun and of the sky reaches a place. Without FINE, one look at a rough shadow map
// has to do.
uniform highp sampler2DShadow rough_map;
// From the scene to a map's coordinates and depth, and the length that one of its texels covers.
uniform mat4 rough_matrix;
uniform float rough_texel;

// A face does not shade itself, since it is looked up a little above itself.
float rough_sunlight(vec3 place, vec3 normal) {
    vec3 at = (rough_matrix * vec4(place + 1.5 * rough_texel * normal, 1.0)).xyz;
    return texture(rough_map, vec3(at.xy, min(at.z, 1.0)));
}

#ifdef FINE
// It covers only what is near the middle of the view.
uniform highp sampler2DShadow sharp_map;
uniform mat4 sharp_matrix;
uniform float sharp_texel;
// As blur.frag writes it.
uniform highp sampler2D occlusion;
uniform mat4 occlusion_matrix;
uniform vec4 depth_row;

float sunlight(vec3 place, vec3 normal) {
    vec3 at = (sharp_matrix * vec4(place + 2.6 * sharp_texel * normal, 1.0)).xyz;
    vec2 texel = 1.0 / vec2(textureSize(sharp_map, 0));
    float sum = 0.0;
    for (int x = -1; x <= 1; x++) {
        for (int y = -1; y <= 1; y++) {
            sum += texture(sharp_map, vec3(at.xy + vec2(x, y) * texel, min(at.z, 1.0)));
        }
    }
    vec2 out_of_middle = abs(2.0 * at.xy - 1.0);
    float outside = smoothstep(0.96, 0.99, max(out_of_middle.x, out_of_middle.y));
    return mix(sum / 9.0, rough_sunlight(place, normal), outside);
}

// Of the four nearest texels, those count that lie at the depth of the place.
float skylight(vec3 place) {
    vec4 clip = occlusion_matrix * vec4(place, 1.0);
    ivec2 size = textureSize(occlusion, 0);
    vec2 at = (clip.xy / clip.w + 1.0) / 2.0 * vec2(size) - 0.5;
    float depth = dot(depth_row, vec4(place, 1.0));
    vec2 sum = vec2(1e-3);
    for (int corner = 0; corner < 4; corner++) {
        vec2 side = vec2(corner & 1, corner >> 1);
        vec4 texel = texelFetch(occlusion, clamp(ivec2(floor(at) + side), ivec2(0), size - 1), 0);
        vec2 nearness = 1.02 - abs(fract(at) - side);
        float weight = nearness.x * nearness.y * max(1.0 - abs(texel.y - depth) / texel.z, 0.0);
        sum += vec2(texel.x, 1.0) * weight;
    }
    return sum.x / sum.y;
}
#else
float sunlight(vec3 place, vec3 normal) {
    return rough_sunlight(place, normal);
}

float skylight(vec3 place) {
    return 1.0;
}
#endif
