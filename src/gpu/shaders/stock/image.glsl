// data0.z asks for the nearest texel. If data1.x is not 0, data2 is the UV rectangle to stay inside.
vec4 shade() {
  vec2 uv = vData0.z > 0.5 ? nearest(vTexture, -1.0) : vTexture;
  return texture0(vData1.x > 0.0 ? clamp(uv, vData2.xy, vData2.zw) : uv) * vColor;
}
