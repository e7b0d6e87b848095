// Takes the mean of what occlusion.frag has written, over four pixels' width of one surface.
uniform highp sampler2D occlusion;
// One pixel along a row or a column.
uniform ivec2 stride;
out vec4 result;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    ivec2 last = textureSize(occlusion, 0) - 1;
    vec4 own = texelFetch(occlusion, pixel, 0);
    vec2 sum = vec2(0.0);
    for (int number = -2; number <= 2; number++) {
        vec4 other = texelFetch(occlusion, clamp(pixel + number * stride, ivec2(0), last), 0);
        float weight = abs(number) == 2 ? 0.5 : 1.0;
        sum += abs(other.y - own.y) <= own.z ? vec2(other.x, 1.0) * weight : vec2(0.0);
    }
    result = vec4(sum.x / sum.y, own.yzw);
}
