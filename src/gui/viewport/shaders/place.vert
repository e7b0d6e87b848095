uniform mat4 matrix;
in vec3 corner;
out vec3 place;
invariant gl_Position;

void main() {
    place = corner;
    gl_Position = matrix * vec4(corner, 1.0);
}
