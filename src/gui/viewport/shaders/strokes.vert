// Each instance is a rectangle on the screen around one stroke.
uniform mat4 matrix;
uniform vec2 size;
uniform vec4 colors[6];
uniform float widths[6];
uniform float opacity;
in vec2 side;
in vec3 start;
in vec3 end;
in uint pen;
out vec3 place;
flat out vec4 ends;
flat out vec4 ink;
flat out float radius;

void main() {
    vec4 a = matrix * vec4(start, 1.0);
    vec4 b = matrix * vec4(end, 1.0);
    // Keep the part in front of the near plane.
    vec2 front = vec2(a.z + a.w, b.z + b.w);
    float crossing = front.x / (front.x - front.y);
    vec2 shares = vec2(front.x < 0.0 ? crossing : 0.0, front.y < 0.0 ? crossing : 1.0);
    vec4 first = mix(a, b, shares.x);
    vec4 last = mix(a, b, shares.y);
    ends = vec4(first.xy / first.w + 1.0, last.xy / last.w + 1.0) * size.xyxy / 2.0;
    ink = colors[pen] * opacity;
    radius = widths[pen] / 2.0;

    vec2 along = ends.zw - ends.xy;
    along = length(along) > 0.01 ? normalize(along) : vec2(1.0, 0.0);
    vec2 outward = (along * (2.0 * side.x - 1.0) + vec2(-along.y, along.x) * side.y) * (radius + 1.0);
    place = mix(start, end, mix(shares.x, shares.y, side.x));
    gl_Position = mix(first, last, side.x);
    gl_Position.xy += outward * 2.0 / size * gl_Position.w;
    // Planes hide strokes, and depth plays no part.
    gl_Position.z = 0.0;
    if (max(front.x, front.y) < 0.0) gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
}
