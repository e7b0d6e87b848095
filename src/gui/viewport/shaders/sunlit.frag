// Faces under a warm sun and a cool sky. A weak light beside the camera parts those in the shade.
#include "section.glsl"
#include "daylight.glsl"
uniform mat3 axes;
uniform vec3 toward_sun;
uniform vec4 unpainted;
in vec3 place;
in vec3 facing;
flat in vec4 paint;
out vec4 result;

const vec3 SKY = vec3(0.98, 0.99, 1.04);
const vec3 SUN = vec3(1.05, 1.0, 0.9);

void main() {
    if (is_cut_away(place)) discard;
    vec3 normal = normalize(gl_FrontFacing ? facing : -facing);
    float fill = max(dot(normal, axes * normalize(vec3(-0.45, 0.3, 0.85))), 0.0);
    float sky = (0.66 + 0.05 * normal.y + 0.13 * fill) * mix(0.45, 1.0, skylight(place));
    // The light fades before a curve turns away, where its facets would cast shadows on it.
    float slant = dot(normal, toward_sun);
    float sun = smoothstep(0.02, 0.4, slant) * (0.13 + 0.22 * slant) * sunlight(place, normal);
    result = vec4(mix(unpainted.rgb, paint.rgb, paint.a) * (SKY * sky + SUN * sun), 1.0);
}
