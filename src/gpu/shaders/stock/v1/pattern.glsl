// Vector 0 is the tile's UV rectangle, and vector 1 ends with its size. Vectors 2 and 3 take object coordinates to the
// pattern's.
vec4 shade() {
  vec2 inTile = fract((mat2(uVector[2]) * vObject + uVector[3].xy) / uVector[1].zw);
  return texture0(mix(uVector[0].xy, uVector[0].zw, inTile)) * vColor;
}
