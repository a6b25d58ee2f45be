// A rounded rectangle under a Gaussian blur. data0.y says whether the shadow is its outside, and data0.z is the
// deviation. data1 is the centre and the size, and data2 and data3 are the radii.
const int SLICES = 8;

// The share of a Gaussian that lies below `x` deviations, to within 0.0004.
vec2 below(vec2 x) {
  x = clamp(x, -5.0, 5.0);
  return 1.0 / (1.0 + exp(-x * (1.5976 + 0.070566 * x * x)));
}

// The shape is cut into rows near `p`. Each row is blurred exactly along x, and weighted by its share along y.
float blurred(vec2 p, float deviation) {
  vec2 halfSize = vData1.zw * 0.5;
  float top = clamp(p.y - 3.0 * deviation, -halfSize.y, halfSize.y);
  float height = (clamp(p.y + 3.0 * deviation, -halfSize.y, halfSize.y) - top) / float(SLICES);
  float sum = 0.0;
  for (int i = 0; i < SLICES; i++) {
    float y = top + (float(i) + 0.5) * height;
    vec4 intoCorner = clamp((vec4(-y, -y, y, y) - halfSize.y + vData3) / max(vData3, 1e-5), 0.0, 1.0);
    vec4 inset = vData2 * (1.0 - sqrt(1.0 - intoCorner * intoCorner));
    vec2 across = below((vec2(max(inset.x, inset.w) - halfSize.x, halfSize.x - max(inset.y, inset.z)) - p.x) / deviation);
    vec2 down = below((y + vec2(-0.5, 0.5) * height - p.y) / deviation);
    sum += max(across.y - across.x, 0.0) * (down.y - down.x);
  }
  return min(sum / 0.9973, 1.0);
}

vec4 shade() {
  vec2 p = vObject - vData1.xy;
  float pixel = pixelSize(p);
  bool isSharp = vData0.z < 0.25 * pixel;
  float inside = isSharp ? coverage(roundedRectDistance(p, vData1.zw, vData2, vData3), pixel) : blurred(p, vData0.z);
  return vColor * (vData0.y > 0.5 ? 1.0 - inside : inside);
}
