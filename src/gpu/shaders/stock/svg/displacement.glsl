// feDisplacementMap, with texture 1 as the map. Integers 1 and 2 are its channels. Scalars: one texel, and the scale.
// Vector 0 is the UV rectangle to stay inside, and vectors 1 and 2 are those of the two inputs.
vec4 shade() {
  vec4 map = texture1(remap(vTexture, uVector[1], uVector[2]));
  map.rgb = straight(map);
  vec2 texel = vec2(uScalar[0], uScalar[1]);
  vec2 shift = (vec2(map[uInteger[1] & 3], map[uInteger[2] & 3]) - 0.5) * vec2(uScalar[2], uScalar[3]);
  // The CPU renderer moves by whole pixels, and rounds them so.
  vec2 uv = vTexture + trunc(shift + 0.5) * texel;
  bool isOutside = any(greaterThan(abs(uv - clamp(uv, uVector[0].xy, uVector[0].zw)), texel * 0.5));
  return isOutside ? vec4(0.0) : texture0(uv) * vColor;
}
