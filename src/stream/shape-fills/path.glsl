// Fills polygons by exact area. src/dom/svg/strips.ts describes the texels.
precision highp int;

uvec4 bytes(int index) {
  int shift = int(vData1.z);
  ivec2 place = ivec2(index & ((1 << shift) - 1), index >> shift);
  return uvec4(texelFetch(uTexture0, ivec2(vData1.xy) + place, 0) * 255.0 + 0.5);
}

ivec2 shorts(int index) {
  uvec4 b = bytes(index);
  return ivec2(b.xz | b.yw << 8);
}

float pathCoverage(int headers) {
  ivec2 pixel = ivec2(vTexel);
  int header = headers + (pixel.x >> 2) * 2;
  ivec2 list = shorts(header), rows = shorts(header + 1);
  if (pixel.y < rows.x || pixel.y >= rows.y) list.y = 0;
  vec2 corner = vec2(pixel.x & 3, pixel.y + 32768), start = vec2(0);
  // Edges that share a pixel add up even where they overlap, as those of a dense chart do. So each quarter has its own sum.
  const vec4 quarters = vec4(0, 1, 2, 3) / 4.0;
  vec4 area = vec4(0);
  for (int i = 0; i < list.y; i++) {
    uvec4 b = bytes(list.x + i);
    vec2 end = vec2(b.x, b.y | b.z << 8 | (b.w & 127u) << 16) / vec2(63, 128) - corner;
    if (b.w > 127u) {
      vec4 from = clamp(vec4(start.x), quarters, quarters + 0.25), to = clamp(vec4(end.x), quarters, quarters + 0.25);
      float slope = (end.y - start.y) / (end.x - start.x);
      vec4 first = start.y + (from - start.x) * slope, last = start.y + (to - start.x) * slope;
      vec4 low = min(first, last), high = max(first, last);
      vec4 top = clamp(low, 0.0, 1.0), bottom = clamp(high, 0.0, 1.0), middle = (top + bottom) / 2.0;
      vec4 above = (bottom - top) * middle + max(high - max(low, 1.0), 0.0);
      area += 4.0 * (to - from) * mix(middle, above / max(high - low, 1e-3), step(1e-3, high - low));
    }
    start = end;
  }
  return dot(min(abs(area - vData1.w * 2.0 * round(area / 2.0)), 1.0), vec4(0.25));
}

#if INPUTS > 2
float offsetOf(int stop) {
  return dot(vec3(bytes(2 * stop + 1).xyz), vec3(1, 256, 65536)) / 16777215.0;
}

// SVG mixes colours before it multiplies them by their alpha.
vec4 fill() {
  vec2 p = mat2(vData3) * vTexel + vData4.xy;
  float t = p.x, seen = 1.0;
  if (vData2.z > 0.0) {
    // The last circle through p, on the way from the focus to the unit circle.
    p.x -= vData4.z;
    float growth = 1.0 - vData4.w;
    float a = vData4.z * vData4.z - growth * growth;
    float b = vData4.w * growth - p.x * vData4.z;
    float c = dot(p, p) - vData4.w * vData4.w;
    float square = b * b - a * c;
    t = abs(a) < 1e-5 ? c / (2.0 * b) : b / a + sqrt(max(square, 0.0)) / abs(a);
    seen = step(-1e-6, square) * step(-1e-4, vData4.w + t * growth);
  }
  t = vData2.y > 1.5 ? fract(t) : vData2.y > 0.5 ? abs(t - 2.0 * round(t / 2.0)) : t;
  int stops = int(vData2.x);
  vec4 color = vec4(bytes(0));
  float before = offsetOf(0);
  for (int i = 1; i < stops; i++) {
    float offset = offsetOf(i);
    color = mix(color, vec4(bytes(2 * i)), clamp((t - before) / max(offset - before, 1e-6), 0.0, 1.0));
    before = offset;
  }
  return vec4(color.rgb / 255.0, 1.0) * vColor * (color.a / 255.0 * seen * pathCoverage(2 * stops));
}
#else
vec4 fill() {
  return vColor * pathCoverage(0);
}
#endif
