// Six vertices make a rectangle on the screen around one line of a drawing.
uniform mat4 to_scene;
uniform mat4 matrix;
// A point in perspective, and else a direction.
uniform vec4 eye;
// How far a line is brought towards the eye, so that it shows on the face that it lies in.
uniform float lift;
uniform vec2 size;
uniform float radius;
in vec3 start;
in vec3 end;
in vec2 side;
out vec3 place;

vec4 seen(vec3 point) {
    return matrix * vec4(point + (eye.xyz - point * eye.w) * lift, 1.0);
}

void main() {
    vec3 from = (to_scene * vec4(start, 1.0)).xyz;
    vec3 to = (to_scene * vec4(end, 1.0)).xyz;
    vec4 a = seen(from);
    vec4 b = seen(to);
    // Keep the part in front of the near plane.
    vec2 front = vec2(a.z + a.w, b.z + b.w);
    float crossing = front.x / (front.x - front.y);
    vec2 shares = vec2(front.x < 0.0 ? crossing : 0.0, front.y < 0.0 ? crossing : 1.0);
    vec4 first = mix(a, b, shares.x);
    vec4 last = mix(a, b, shares.y);

    vec2 along = (last.xy / last.w - first.xy / first.w) * size;
    // A point that stands alone is drawn wider.
    float reach = start == end ? 2.2 * radius : radius;
    along = length(along) > 0.001 ? normalize(along) : vec2(1.0, 0.0);
    vec2 outward = (along * (2.0 * side.x - 1.0) + vec2(-along.y, along.x) * side.y) * reach;
    place = mix(from, to, mix(shares.x, shares.y, side.x));
    gl_Position = mix(first, last, side.x);
    gl_Position.xy += outward * 2.0 / size * gl_Position.w;
    if (max(front.x, front.y) < 0.0) gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
}
