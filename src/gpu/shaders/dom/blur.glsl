vec4 tap(vec2 texel) {
  vec2 size = vData1.zw - vData1.xy;
  vec2 mirrored = vData1.zw - abs(mod(texel - vData1.xy, 2.0 * size) - size);
  vec2 inside = clamp(min(texel - vData1.xy, vData1.zw - texel) + 0.5, vData2.w, 1.0);
  return sampleWithin(mix(texel, mirrored, vData2.w), vData1) * (inside.x * inside.y);
}

// One filtered sample between two texels stands for both.
vec4 fill() {
  float falloff = -0.5 / (vData2.z * vData2.z);
  vec4 sum = tap(vTexel);
  float total = 1.0;
  for (float i = 1.0; i <= ceil(3.0 * vData2.z); i += 2.0) {
    float near = exp(i * i * falloff), far = exp((i + 1.0) * (i + 1.0) * falloff);
    vec2 offset = vData2.xy * (i + far / max(near + far, 1e-20));
    sum += (tap(vTexel + offset) + tap(vTexel - offset)) * (near + far);
    total += 2.0 * (near + far);
  }
  return sum / total;
}
