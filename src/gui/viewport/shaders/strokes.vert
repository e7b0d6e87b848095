// Each four vertices are a rectangle on the screen around one stroke.
uniform mat4 matrix;
uniform vec2 size;
uniform vec4 colors[7];
uniform float widths[7];
uniform float opacity;
// At a depth of 1.
uniform float pixel_size;
// With w = 0, the direction that it is in.
uniform vec4 eye;
in vec3 start;
in vec3 end;
// For an outline, the normals of its two facets. Then the pen, and whether it is a ghost.
in ivec4 left_side;
in ivec4 right_side;
out vec3 place;
flat out vec4 ends;
flat out vec4 ink;
flat out float radius;
flat out float slack;

// Whether one facet is turned to the eye and the other is not. Any edge without normals is.
bool is_outline() {
    vec3 toward_eye = normalize(eye.xyz - start * eye.w);
    float left = dot(vec3(left_side.xyz), toward_eye);
    float right = dot(vec3(right_side.xyz), toward_eye);
    // The normals are 127 long, and rounded.
    return min(left, right) <= 1.5 && max(left, right) >= -1.5;
}

void main() {
    vec2 side = vec2((gl_VertexID >> 1) & 1, 2 * (gl_VertexID & 1) - 1);
    int pen = left_side.w;
    vec4 a = matrix * vec4(start, 1.0);
    vec4 b = matrix * vec4(end, 1.0);
    // Keep the part in front of the near plane.
    vec2 front = vec2(a.z + a.w, b.z + b.w);
    float crossing = front.x / (front.x - front.y);
    vec2 shares = vec2(front.x < 0.0 ? crossing : 0.0, front.y < 0.0 ? crossing : 1.0);
    vec4 first = mix(a, b, shares.x);
    vec4 last = mix(a, b, shares.y);
    ends = vec4(first.xy / first.w + 1.0, last.xy / last.w + 1.0) * size.xyxy / 2.0;
    ink = colors[pen] * opacity * (right_side.w == 1 ? 0.4 : 1.0);
    radius = widths[pen] / 2.0;
    // A curve bulges in front of its outline, and would hide the inner half of the stroke.
    slack = left_side.xyz == ivec3(0) ? 0.0 : (radius + 1.0) * pixel_size;

    vec2 along = ends.zw - ends.xy;
    along = length(along) > 0.01 ? normalize(along) : vec2(1.0, 0.0);
    vec2 outward = (along * (2.0 * side.x - 1.0) + vec2(-along.y, along.x) * side.y) * (radius + 1.0);
    place = mix(start, end, mix(shares.x, shares.y, side.x));
    gl_Position = mix(first, last, side.x);
    gl_Position.xy += outward * 2.0 / size * gl_Position.w;
    // Planes hide strokes, and depth plays no part.
    gl_Position.z = 0.0;
    if (max(front.x, front.y) < 0.0 || !is_outline()) gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
}
