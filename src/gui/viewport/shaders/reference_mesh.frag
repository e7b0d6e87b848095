uniform vec4 section;
// Towards the light, which is near the eye.
uniform vec3 light;
uniform float opacity;
in vec3 place;
in vec3 paint;
out vec4 result;

void main() {
    vec3 normal = cross(dFdx(place), dFdy(place));
    float facing = abs(dot(normal, light)) / max(length(normal), 1e-30);
    if (dot(section, vec4(place, 1.0)) > 0.0) discard;
    result = vec4(paint * (0.55 + 0.45 * facing), 1.0) * opacity;
}
