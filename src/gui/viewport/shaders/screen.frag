// Lays the finished picture over the sky.
uniform sampler2D picture;
uniform vec4 sky[2];
in vec2 place;
out vec4 result;

void main() {
    vec4 model = texture(picture, place);
    result = model + mix(sky[1], sky[0], place.y) * (1.0 - model.a);
}
