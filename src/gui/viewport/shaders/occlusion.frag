// How open each pixel lies to the sky, judged by what is seen around it. The 16 pixels of a square
// look in different directions, and blur.frag takes their mean.
uniform highp sampler2D surfaces;
// The length that a pixel covers at a depth of 0, and how that grows with the depth.
uniform vec2 pixel_size;
// Nothing further away casts any shade.
uniform float reach;
// The openness, the depth, and how far the depth of a neighbour on the same surface may be off.
out vec4 result;

const int SAMPLES = 16;
const float GOLDEN_ANGLE = 2.39996;

vec3 place_at(ivec2 pixel, float depth) {
    vec2 from_middle = vec2(pixel) + 0.5 - vec2(textureSize(surfaces, 0)) / 2.0;
    return vec3(from_middle * (pixel_size.x + pixel_size.y * depth), -depth);
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    ivec2 size = textureSize(surfaces, 0);
    vec4 surface = texelFetch(surfaces, pixel, 0);
    vec3 place = place_at(pixel, surface.w);
    float covered = max(pixel_size.x + pixel_size.y * surface.w, 1e-12);
    float radius = min(reach / covered, 0.15 * float(min(size.x, size.y)));

    int order = (pixel.x & 3) * 4 + (pixel.y & 3);
    float angle = float(order) * 6.28319 / 16.0;
    float lead = (float(order * 7 & 15) + 0.5) / 16.0;
    vec2 direction = vec2(cos(angle), sin(angle));
    mat2 turn = mat2(cos(GOLDEN_ANGLE), sin(GOLDEN_ANGLE), -sin(GOLDEN_ANGLE), cos(GOLDEN_ANGLE));
    float shade = 0.0;
    for (int number = 0; number < SAMPLES; number++) {
        float share = (float(number) + lead) / float(SAMPLES);
        vec2 aside = direction * (1.0 + radius * share * sqrt(share));
        ivec2 other = clamp(pixel + ivec2(round(aside)), ivec2(0), size - 1);
        float depth = texelFetch(surfaces, other, 0).w;
        vec3 toward = place_at(other, depth) - place;
        float gap = max(length(toward), covered);
        float nearness = 1.0 - smoothstep(0.5, 2.0, gap / (radius * covered));
        shade += depth > 0.0 ? max(dot(surface.xyz, toward) / gap - 0.08, 0.0) * nearness : 0.0;
        direction = turn * direction;
    }
    float openness = surface.w > 0.0 ? exp(-2.2 * shade / float(SAMPLES)) : 1.0;
    vec3 toward_eye = pixel_size.y > 0.0 ? -normalize(place - 1e-12) : vec3(0.0, 0.0, 1.0);
    float slack = 4.0 * covered / max(abs(dot(surface.xyz, toward_eye)), 0.08);
    result = vec4(openness, surface.w, slack, 1.0);
}
