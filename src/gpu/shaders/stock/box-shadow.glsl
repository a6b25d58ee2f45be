// data0.y says whether the shadow is the shape's outside, and data0.z is the deviation of its blur. data1 is the centre
// and the size, and data2 and data3 are the radii.
vec4 shade() {
  float inside = softRect(vObject, vData1, vData2, vData3, vData0.z);
  return vColor * (vData0.y > 0.5 ? 1.0 - inside : inside);
}
