uniform vec4 section;
uniform vec4 ink;
in vec3 place;
out vec4 result;

void main() {
    if (dot(section, vec4(place, 1.0)) > 0.0) discard;
    result = ink;
}
