uniform mat3 axes;
uniform vec4 unpainted;
in vec3 place;
flat in vec3 facing;
flat in vec4 paint;

// A face is lit alike from both sides, by lights that move with the camera and by the sky.
void main() {
    if (is_cut_away(place)) discard;
    vec3 normal = gl_FrontFacing ? facing : -facing;
    float key = max(dot(normal, axes * normalize(vec3(-0.5, 0.45, 0.75))), 0.0);
    float fill = max(dot(normal, axes * normalize(vec3(0.8, 0.1, 0.5))), 0.0);
    float light = 0.6 + 0.4 * key + 0.1 * fill + 0.03 * normal.y;
    vec3 color = mix(unpainted.rgb, paint.rgb, paint.a);
    result = is_overlay ? unpainted * exposure(place) : vec4(color * light, 1.0);
}
