// One direction of a blur. Integer 0 is the pass, 1 asks for alpha alone, and 3 is the number of taps, whose distances
// and weights are pairs in the vectors. The scalars are four pairs in UV: one step, an offset, the end of the texture's
// used part, and half a texel.
vec4 shade() {
  vec2 centre = vTexture + vec2(uScalar[2], uScalar[3]);
  vec2 end = vec2(uScalar[4], uScalar[5]);
  vec2 halfTexel = vec2(uScalar[6], uScalar[7]);
  vec4 color = vec4(0.0);
  for (int i = 0; i < clamp(uInteger[3], 1, 16); i++) {
    vec2 tap = uInteger[3] == 0 ? vec2(0, 1) : i % 2 == 0 ? uVector[i / 2].xy : uVector[i / 2].zw;
    vec2 uv = centre + tap.x * vec2(uScalar[0], uScalar[1]);
    vec2 isInside = step(0.0, uv) * step(uv, end);
    vec4 texel = texture0(clamp(end - abs(end - abs(uv)), halfTexel, end - halfTexel));
    // Nothing outside casts a shadow, while colour is mirrored at the edge, as CSS asks for a backdrop.
    color += (uInteger[1] == 0 ? texel : texel.aaaa * isInside.x * isInside.y) * tap.y;
  }
  return uInteger[0] == 1 ? color * vColor : color;
}
