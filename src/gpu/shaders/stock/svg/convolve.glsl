// feConvolveMatrix, with the kernel in the vectors. Integers: 1 and 2 the order, 3 the edge mode, 4 preserveAlpha, 5 and
// 6 the target. Scalars: one texel, the UV rectangle to stay inside, the divisor, and the bias out of 255.
const int NONE = 2;

vec4 texelAt(vec2 uv) {
  vec2 texel = vec2(uScalar[0], uScalar[1]);
  vec2 first = vec2(uScalar[2], uScalar[3]);
  vec2 last = vec2(uScalar[4], uScalar[5]);
  vec2 inside = clamp(uv, first, last);
  if (uInteger[3] == NONE && any(greaterThan(abs(uv - inside), texel * 0.5))) return vec4(0.0);
  vec4 color = texture0(inside);
  return uInteger[4] == 0 ? color : vec4(straight(color), color.a);
}

vec4 shade() {
  int count = min(uInteger[1] * uInteger[2], 32);
  vec4 sum = vec4(0.0);
  for (int i = 0; i < count; i++) {
    vec2 offset = vec2(i % uInteger[1] - uInteger[5], i / uInteger[1] - uInteger[6]);
    int weight = count - 1 - i;
    sum += texelAt(vTexture + offset * vec2(uScalar[0], uScalar[1])) * uVector[weight / 4][weight % 4];
  }
  vec4 color = clamp(sum / uScalar[6] + uScalar[7] / 255.0, 0.0, 1.0);
  return (uInteger[4] == 0 ? validColor(color) : premultiply(vec4(color.rgb, texture0(vTexture).a))) * vColor;
}
