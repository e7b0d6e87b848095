// Notes what is seen at each pixel: its normal in the axes of the camera, and its depth.
#include "section.glsl"
uniform mat3 axes;
uniform vec4 depth_row;
in vec3 place;
out vec4 result;

void main() {
    vec3 normal = normalize(cross(normalize(dFdx(place)), normalize(dFdy(place))));
    if (is_cut_away(place)) discard;
    result = vec4(normal * axes, dot(depth_row, vec4(place, 1.0)));
}
