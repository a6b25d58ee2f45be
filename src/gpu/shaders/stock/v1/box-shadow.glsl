// Two rounded rectangles, each a centre and a size with two sets of radii: data1 to data3, and data4 to data6. A shadow
// is the first, less the second. With data0.y it is inset: what lies outside the second, within the first. data0.z is
// the blur radius, which CSS makes two deviations. The colour is straight.
vec4 shade() {
  bool isInset = vData0.y > 0.5;
  float first = softRect(vObject, vData1, vData2, vData3, isInset ? 0.0 : vData0.z * 0.5);
  float second = softRect(vObject, vData4, vData5, vData6, isInset ? vData0.z * 0.5 : 0.0);
  return premultiply(vColor) * first * (1.0 - second);
}
