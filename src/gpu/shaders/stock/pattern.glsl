// Vector 0 is the tile's UV rectangle, and vector 1 the gap between tiles and their size. Vectors 2 and 3 take object
// coordinates to the pattern's. data0.z asks for the nearest texel.
vec4 shade() {
  vec2 size = uVector[1].zw;
  vec2 at = mat2(uVector[2]) * vObject + uVector[3].xy;
  vec2 inTile = mod(at, size + uVector[1].xy) / size;
  vec2 uv = mix(uVector[0].xy, uVector[0].zw, inTile);
  vec2 halfTexel = 0.5 / vec2(textureSize(uTexture0, 0));
  bool isNearest = vData0.z > 0.5;
  vec2 steady = isNearest ? vec2(0) : at / size * (uVector[0].zw - uVector[0].xy);
  vec2 from = uVector[0].xy + halfTexel, to = uVector[0].zw - halfTexel;
  vec4 color = shrunk(isNearest ? nearest(uv, 1.0) : uv, steady, vec4(min(from, to), to));
  return max(inTile.x, inTile.y) > 1.0 ? vec4(0.0) : color * vColor;
}
