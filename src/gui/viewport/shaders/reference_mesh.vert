uniform mat4 to_scene;
uniform mat4 matrix;
in vec3 corner;
in uvec4 color;
out vec3 place;
out vec3 paint;

void main() {
    place = (to_scene * vec4(corner, 1.0)).xyz;
    paint = vec3(color.rgb) / 255.0;
    gl_Position = matrix * vec4(place, 1.0);
}
