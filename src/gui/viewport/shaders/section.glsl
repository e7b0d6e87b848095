uniform vec4 section;

bool is_cut_away(vec3 place) {
    return dot(section.xyz, place) > section.w;
}
