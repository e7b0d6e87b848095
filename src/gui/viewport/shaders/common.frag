// Comes before the fragment shaders of faces and strokes. Colours have premultiplied alpha.
uniform vec4 section;
// An overlay is drawn onto the finished picture, whose depths it reads.
uniform bool is_overlay;
uniform sampler2D depths;
uniform vec2 corner_of_view;
out vec4 result;

bool is_cut_away(vec3 place) {
    return dot(section.xyz, place) > section.w;
}

// What is hidden still shimmers through.
float exposure() {
    float depth = texelFetch(depths, ivec2(gl_FragCoord.xy - corner_of_view), 0).r;
    return gl_FragCoord.z <= depth ? 1.0 : 0.16;
}
