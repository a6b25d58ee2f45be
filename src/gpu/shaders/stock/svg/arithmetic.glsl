// feComposite's arithmetic. Vector 0 is k1 to k4, and vectors 1 and 2 are the UV rectangles of the two inputs.
vec4 shade() {
  vec4 first = texture0(vTexture);
  vec4 second = texture1(remap(vTexture, uVector[1], uVector[2]));
  vec4 k = uVector[0];
  return validColor(k.x * first * second + k.y * first + k.z * second + k.w) * vColor;
}
