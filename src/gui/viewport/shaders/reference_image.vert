uniform mat4 to_scene;
uniform mat4 matrix;
// As for the lines, but an image is taken away from the eye.
uniform vec4 eye;
uniform float lift;
in vec2 side;
out vec3 place;
out vec2 share;

void main() {
    share = vec2(side.x, side.y / 2.0 + 0.5);
    place = (to_scene * vec4(share, 0.0, 1.0)).xyz;
    gl_Position = matrix * vec4(place - (eye.xyz - place * eye.w) * lift, 1.0);
}
