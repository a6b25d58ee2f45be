// One direction of feMorphology. Integer 1 is the radius, and integer 2 says whether to dilate. Scalars 0 and 1 are one
// step, and vector 0 is the UV rectangle to stay inside.
vec4 shade() {
  vec4 color = texture0(vTexture);
  int radius = min(uInteger[1], 256);
  for (int i = -radius; i <= radius; i++) {
    vec4 other = texture0(clamp(vTexture + float(i) * vec2(uScalar[0], uScalar[1]), uVector[0].xy, uVector[0].zw));
    color = uInteger[2] == 0 ? min(color, other) : max(color, other);
  }
  return color * vColor;
}
