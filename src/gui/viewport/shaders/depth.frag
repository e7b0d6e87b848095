// Leaves only a depth.
#include "section.glsl"
in vec3 place;

void main() {
    if (is_cut_away(place)) discard;
}
