// Lays texture 1 over its blurred alpha, which is texture 0. Vectors 0 and 1 are the UV rectangles of the shadow and of
// the content, vector 2 is the shadow's colour, and vector 3 is the part of the shadow to stay inside.
vec4 shade() {
  vec4 content = texture1(remap(vTexture, uVector[0], uVector[1]));
  vec4 shadow = uVector[2] * texture0(clamp(vTexture, uVector[3].xy, uVector[3].zw)).a;
  return (content + shadow * (1.0 - content.a)) * vColor;
}
