// feColorMatrix. Vectors 0 to 3 are the rows, and vector 4 is the constant column.
vec4 shade() {
  vec4 source = texture0(vTexture);
  mat4 rows = mat4(uVector[0], uVector[1], uVector[2], uVector[3]);
  return premultiply(clamp(vec4(straight(source), source.a) * rows + uVector[4], 0.0, 1.0)) * vColor;
}
