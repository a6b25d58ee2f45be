// xy: which corner, each 0 or 1. z: of which rectangle.
layout(location = 0) in vec3 aCorner;
// Their edges, as shares of the framebuffer.
uniform vec4 uRects[MAX_RECTS];

void main() {
  vec4 rect = uRects[int(aCorner.z)];
  gl_Position = vec4(mix(rect.xy, rect.zw, aCorner.xy) * 2.0 - 1.0, 0.0, 1.0);
}
