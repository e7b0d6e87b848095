// The faces of a highlight.
#include "section.glsl"
#include "exposure.glsl"
uniform vec4 tint;
in vec3 place;
out vec4 result;

void main() {
    if (is_cut_away(place)) discard;
    result = tint * exposure(place, 0.0);
}
