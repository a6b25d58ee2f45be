// xy: which corner, each 0 or 1. z: of which rectangle.
layout(location = 0) in vec3 aCorner;
// For each rectangle its edges, as shares of the framebuffer, and then its `vPlace`.
uniform vec4 uRects[2 * MAX_RECTS];
// xy: where in the framebuffer the corner of the level lies. z: the level.
out vec3 vPlace;

void main() {
  int at = 2 * int(aCorner.z);
  gl_Position = vec4(mix(uRects[at].xy, uRects[at].zw, aCorner.xy) * 2.0 - 1.0, 0.0, 1.0);
  vPlace = uRects[at + 1].xyz;
}
