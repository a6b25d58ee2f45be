vec4 shade() {
  return texture0(vTexture) * vColor;
}
