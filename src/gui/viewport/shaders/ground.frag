// The ground is unseen, but for the shade that falls on it.
#include "daylight.glsl"
uniform vec4 shade;
in vec3 place;
out vec4 result;

void main() {
    float sun = sunlight(place, vec3(0.0, 1.0, 0.0));
    result = shade * (1.0 - mix(0.5, 1.0, sun) * skylight(place));
}
