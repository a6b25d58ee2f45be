uniform vec4 uVector[8];

vec4 fill() {
  vec4 color = texelFetch(uTexture0, ivec2(vTexel), 0);
  mat4 matrix = mat4(uVector[0], uVector[1], uVector[2], uVector[3]);
  color = clamp(matrix * vec4(straight(color), color.a) + uVector[4], 0.0, 1.0);
  return vec4(color.rgb * color.a, color.a);
}
