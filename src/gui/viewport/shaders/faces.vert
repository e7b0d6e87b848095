uniform mat4 matrix;
in vec3 corner;
in ivec3 normal;
in uvec4 color;
out vec3 place;
out vec3 facing;
// Its alpha is 0 where the face was never painted.
flat out vec4 paint;
// A draft keeps the depths of the planes.
invariant gl_Position;

void main() {
    place = corner;
    facing = vec3(normal);
    paint = vec4(vec3(color.rgb) / 255.0, color.a & 1u);
    gl_Position = matrix * vec4(corner, 1.0);
}
