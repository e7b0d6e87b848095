// An overlay is drawn onto the finished picture.
uniform bool is_overlay;
// As planes.frag writes them, and zero where there is no face.
uniform highp sampler2D planes;
uniform vec2 corner_of_view;

// How much is seen of a place at this pixel, which may lie behind the plane by `slack`. What is
// hidden shimmers through only in an overlay.
float exposure(vec3 place, float slack) {
    vec4 plane = texelFetch(planes, ivec2(gl_FragCoord.xy - corner_of_view), 0);
    bool is_hidden = dot(plane.xyz, place) + slack < plane.w;
    if (!is_hidden) return 1.0;
    return is_overlay ? 0.16 : 0.0;
}
