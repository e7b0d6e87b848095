// Lays the splats of a cloud into the picture, at their depths.
uniform sampler2D colors;
uniform highp sampler2D depths;
uniform float opacity;
in vec2 share;
out vec4 result;

void main() {
    ivec2 pixel = ivec2(share * vec2(textureSize(colors, 0)));
    result = texelFetch(colors, pixel, 0) * opacity;
    if (result.a == 0.0) discard;
    gl_FragDepth = texelFetch(depths, pixel, 0).r;
}
