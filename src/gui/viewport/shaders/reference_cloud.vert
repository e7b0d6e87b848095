in vec2 side;
out vec2 share;

void main() {
    share = vec2(side.x, side.y / 2.0 + 0.5);
    gl_Position = vec4(2.0 * share - 1.0, 0.0, 1.0);
}
