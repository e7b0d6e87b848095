uniform mat4 matrix;
// The middle of the ground that is drawn, and how far it reaches.
uniform vec4 patch_of_ground;
in vec2 side;
out vec2 offset;

void main() {
    offset = vec2(2.0 * side.x - 1.0, side.y);
    vec2 reach = offset * patch_of_ground.w;
    gl_Position = matrix * vec4(patch_of_ground.xyz + vec3(reach.x, 0.0, reach.y), 1.0);
}
