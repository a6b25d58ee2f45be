// Texture 0 is laid on texture 1, whose UV are the object coordinates. data0.y is the operator.

// Ultralight's operators from 11 on, as the modes of `blend`. 12 adds, and is no blend mode.
const int MODES[16] = int[](3, 0, 9, 0, 1, 2, 4, 5, 6, 7, 8, 10, 11, 12, 13, 14);

vec4 shade() {
  vec4 top = texture0(vTexture) * vColor;
  vec4 back = texture1(vObject);
  vec4 topAlone = top * (1.0 - back.a);
  vec4 backAlone = back * (1.0 - top.a);
  int mode = int(vData0.y + 0.5);
  switch (mode) {
    case 0: return vec4(0.0); // clear
    case 1: return top; // source
    case 2: return top + backAlone; // over
    case 3: return top * back.a; // in
    case 4: return topAlone; // out
    case 5: return top * back.a + backAlone; // atop
    case 6: return back + topAlone; // destination over
    case 7: return back * top.a; // destination in
    case 8: return backAlone; // destination out
    case 9: return back * top.a + topAlone; // destination atop
    case 10: return topAlone + backAlone; // xor
    case 12: return min(top + back, 1.0); // add
  }
  vec3 mixed = mode > 26 ? straight(top) : blend(MODES[mode - 11], straight(back), straight(top));
  return topAlone + backAlone + vec4(mixed, 1.0) * top.a * back.a;
}
