// Notes the plane of the face at each pixel: its normal toward the eye, and its offset along that.
#include "section.glsl"
// At a depth of 1.
uniform float pixel_size;
in vec3 place;
out vec4 result;

void main() {
    float pixel = pixel_size / gl_FragCoord.w;
    vec3 normal = normalize(cross(dFdx(place) / pixel, dFdy(place) / pixel));
    if (is_cut_away(place)) discard;
    // Room for faces that are not quite flat, and for single precision.
    float slack = 0.15 * pixel + 1e-6 * length(place);
    result = vec4(normal, dot(normal, place) - slack);
}
