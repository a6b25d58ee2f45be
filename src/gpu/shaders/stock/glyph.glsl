// data0.w thickens partial coverage. Texture 1 is a table that then corrects it for the luminance of the text, which is
// data0.y. Unlike any other, a glyph's colour is straight.
vec4 shade() {
  float covered = texture0(vTexture).a;
  covered += vData0.w * covered * (1.0 - covered);
  return premultiply(vColor) * (vData0.z > 0.5 ? texture1((vec2(covered, vData0.y) * 255.0 + 0.5) / 256.0).a : covered);
}
