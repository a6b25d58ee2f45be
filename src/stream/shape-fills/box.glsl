// The share of this pixel that a box about the origin covers.
float boxCoverage(vec2 reach, float radius) {
  vec2 sides = clamp(min(vTexel + 0.5, reach) - max(vTexel - 0.5, -reach), 0.0, 1.0);
  vec2 corner = abs(vTexel) - reach + radius;
  bool isRound = radius > 0.0 && min(corner.x, corner.y) > 0.0;
  return min(sides.x * sides.y, isRound ? clamp(radius + 0.5 - length(corner), 0.0, 1.0) : 1.0);
}

vec4 fill() {
  return vColor * (boxCoverage(vData1.xy, vData1.z) - boxCoverage(vData1.xy - vData1.w, vData1.z - vData1.w));
}
