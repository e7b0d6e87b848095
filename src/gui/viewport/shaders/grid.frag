uniform vec4 patch_of_ground;
uniform float spacing;
// Where the axes cross.
uniform vec2 zero;
// For the lines, the X axis and the Z axis.
uniform vec4 inks[3];
in vec2 offset;
out vec4 result;

float lines(vec2 place, float gap) {
    vec2 pixel = fwidth(place);
    vec2 cover = 1.0 - abs(fract(place / gap + 0.5) - 0.5) * gap / pixel;
    cover = clamp(cover, 0.0, 1.0) * smoothstep(3.0, 24.0, gap / pixel);
    return max(cover.x, cover.y);
}

void main() {
    vec2 place = patch_of_ground.xz + offset * patch_of_ground.w;
    vec2 axes = clamp(1.2 - abs(place - zero) / fwidth(place), 0.0, 1.0);
    result = inks[0] * max(0.5 * lines(place, spacing), lines(place, 10.0 * spacing));
    result = mix(mix(result, inks[1], axes.y), inks[2], axes.x);
    result *= 1.0 - smoothstep(0.2, 1.0, length(offset));
}
