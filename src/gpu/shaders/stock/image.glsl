// data0.z asks for the nearest texel. If data1.x is not 0, data2 is the UV rectangle to stay inside.
vec4 shade() {
  bool isNearest = vData0.z > 0.5;
  vec4 inside = vData1.x > 0.0 ? vData2 : vec4(0, 0, 1, 1);
  return shrunk(isNearest ? nearest(vTexture, -1.0) : vTexture, isNearest ? vec2(0) : vTexture, inside) * vColor;
}
