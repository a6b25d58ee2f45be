// data0.y is the number of stops, and data0.z says whether it is radial. data1 is two points in texture coordinates, or
// the centre and the two radii. Four stops are at data2, with the colours data3 to data6. The rest are in the scalars
// and the vectors.
float stopPosition(int stop) {
  return stop < 4 ? vData2[stop] : uScalar[stop - 4];
}

vec4 stopColor(int stop) {
  return stop == 0 ? vData3 : stop == 1 ? vData4 : stop == 2 ? vData5 : stop == 3 ? vData6 : uVector[stop - 4];
}

vec4 shade() {
  vec2 from = vTexture - vData1.xy;
  vec2 axis = vData1.zw - vData1.xy;
  float t = vData0.z > 0.5 ? (length(from) - vData1.z) / (vData1.w - vData1.z) : dot(from, axis) / dot(axis, axis);
  int last = clamp(int(vData0.y + 0.5), 2, 12) - 1;
  int high = 1;
  while (high < last && stopPosition(high) <= t) high++;
  float share = (clamp(t, 0.0, 1.0) - stopPosition(high - 1)) / max(stopPosition(high) - stopPosition(high - 1), 1e-6);
  return mix(stopColor(high - 1), stopColor(high), clamp(share, 0.0, 1.0));
}
