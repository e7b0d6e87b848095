// Faces without a sun. They are lit alike from both sides, by lights that move with the camera.
#include "section.glsl"
uniform mat3 axes;
uniform vec4 unpainted;
// Multiplies the colour, whose alpha is premultiplied as everywhere.
uniform vec4 finish;
// A cap is not lit.
uniform bool is_cap;
in vec3 place;
in vec3 facing;
flat in vec4 paint;
out vec4 result;

void main() {
    if (is_cut_away(place)) discard;
    vec3 normal = normalize(gl_FrontFacing ? facing : -facing);
    float key = max(dot(normal, axes * normalize(vec3(-0.5, 0.45, 0.75))), 0.0);
    float fill = max(dot(normal, axes * normalize(vec3(0.8, 0.1, 0.5))), 0.0);
    float light = is_cap ? 1.0 : 0.6 + 0.4 * key + 0.1 * fill + 0.03 * normal.y;
    result = vec4(min(mix(unpainted.rgb, paint.rgb, paint.a) * light, 1.0), 1.0) * finish;
}
