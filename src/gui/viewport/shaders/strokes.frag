#include "section.glsl"
#include "exposure.glsl"
in vec3 place;
flat in vec4 ends;
flat in vec4 ink;
flat in float radius;
flat in float slack;
out vec4 result;

void main() {
    if (is_cut_away(place)) discard;
    vec2 along = ends.zw - ends.xy;
    vec2 here = gl_FragCoord.xy - corner_of_view - ends.xy;
    float share = clamp(dot(here, along) / max(dot(along, along), 1e-4), 0.0, 1.0);
    float cover = clamp(radius + 0.5 - length(here - along * share), 0.0, 1.0);
    result = ink * cover * exposure(place, slack / gl_FragCoord.w);
}
