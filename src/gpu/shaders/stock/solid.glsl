vec4 shade() {
  return vColor;
}
