uniform mat4 matrix;
in vec3 corner;
in ivec3 normal;
in uvec4 color;
out vec3 place;
flat out vec3 facing;
flat out vec4 paint;

void main() {
    place = corner;
    facing = normalize(vec3(normal));
    paint = vec4(color) / 255.0;
    gl_Position = matrix * vec4(corner, 1.0);
}
