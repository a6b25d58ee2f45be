// data0.zw is the size, which the texture coordinates span, and data1 and data2 are the radii. With data0.y there is a
// hole: data3 is its centre and size, and data5 and data6 its radii. Without, data3.x is the width of a stroke along
// the edge, and data4 its colour.
vec4 shade() {
  vec2 p = (vTexture - 0.5) * vData0.zw;
  float pixel = pixelSize(p);
  float distance = roundedRectDistance(p, vData0.zw, vData1, vData2);
  float inside = coverage(distance, pixel);
  if (vData0.y > 0.5) {
    return vColor * max(inside - coverage(roundedRectDistance(p - vData3.xy, vData3.zw, vData5, vData6), pixel), 0.0);
  }
  float halfWidth = max(vData3.x, 0.0) * 0.5;
  vec4 stroke = vData4 * (coverage(distance - halfWidth, pixel) - coverage(distance + halfWidth, pixel));
  return stroke + vColor * inside * (1.0 - stroke.a);
}
