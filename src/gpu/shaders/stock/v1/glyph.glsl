// Texture 1 is a table that corrects the text's alpha for its luminance, which is data0.y. The colour is straight.
vec4 shade() {
  return vec4(vColor.rgb, 1.0) * texture1(vec2(texture0(vTexture).r * vColor.a, vData0.y)).r;
}
