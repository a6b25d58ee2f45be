#if CLIPPED
uniform int uClipSize;
uniform mat4 uClip[8];

// Column 0 is the centre and the size. Column 1 holds each corner's radii as x * 65536 + y. Then come an affine
// transform from object coordinates, and whether the outside is kept.
float clipCoverage(mat4 clip) {
  vec2 p = mat2(clip[2]) * vObject + clip[3].xy - clip[0].xy;
  vec4 radiiX = floor(clip[1] / 65536.0);
  float inside = coverage(roundedRectDistance(p, clip[0].zw, radiiX, floor(clip[1] - radiiX * 65536.0)), pixelSize(p));
  return clip[3].z == 0.0 ? inside : 1.0 - inside;
}
#endif

out vec4 outColor;

void main() {
  outColor = shade();
#if SOFT_EDGES
  // The quad is a pixel larger than its shape, which spans the texture coordinates from 0 to 1. An image needs those for
  // itself, and gives the shape's centre and half size in data3.
  vec2 at = IS_IMAGE == 1 ? (vTexture - vData3.xy) / vData3.zw * 0.5 + 0.5 : vTexture;
  vec2 perPixel = max(sqrt(dFdx(at) * dFdx(at) + dFdy(at) * dFdy(at)), 1e-9);
  vec2 inside = clamp(0.5 + at / perPixel, 0.0, 1.0) - clamp(0.5 + (at - 1.0) / perPixel, 0.0, 1.0);
  outColor *= inside.x * inside.y;
#endif
#if CLIPPED
  for (int i = 0; i < uClipSize; i++) outColor *= clipCoverage(uClip[i]);
#endif
}
