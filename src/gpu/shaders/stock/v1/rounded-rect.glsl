// data0.zw is the size, which the texture coordinates span, and data1 and data2 are the radii. data3.x is the width of a
// stroke inside the edge, and data4 its colour.
vec4 shade() {
  vec2 p = (vTexture - 0.5) * vData0.zw;
  float pixel = pixelSize(p);
  float distance = roundedRectDistance(p, vData0.zw, vData1, vData2);
  float inside = coverage(distance, pixel);
  vec4 stroke = vData4 * (inside - coverage(distance + max(vData3.x, 0.0), pixel));
  return stroke + vColor * inside * (1.0 - stroke.a);
}
