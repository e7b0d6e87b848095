uniform vec4 section;
uniform sampler2D picture;
uniform float opacity;
in vec3 place;
in vec2 share;
out vec4 result;

void main() {
    result = texture(picture, vec2(share.x, 1.0 - share.y)) * opacity;
    if (dot(section, vec4(place, 1.0)) > 0.0) discard;
}
