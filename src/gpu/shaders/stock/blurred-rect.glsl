// A rounded rectangle under a Gaussian blur.
const int SLICES = 8;

// The share of a Gaussian that lies below `x` deviations, to within 0.0004.
vec2 below(vec2 x) {
  x = clamp(x, -5.0, 5.0);
  return 1.0 / (1.0 + exp(-x * (1.5976 + 0.070566 * x * x)));
}

// The shape is cut into rows near `p`. Each row is blurred exactly along x, and weighted by its share along y.
float blurred(vec2 p, vec2 size, vec4 radiiX, vec4 radiiY, float deviation) {
  vec2 halfSize = size * 0.5;
  float top = clamp(p.y - 3.0 * deviation, -halfSize.y, halfSize.y);
  float height = (clamp(p.y + 3.0 * deviation, -halfSize.y, halfSize.y) - top) / float(SLICES);
  float sum = 0.0;
  for (int i = 0; i < SLICES; i++) {
    float y = top + (float(i) + 0.5) * height;
    vec4 intoCorner = clamp((vec4(-y, -y, y, y) - halfSize.y + radiiY) / max(radiiY, 1e-5), 0.0, 1.0);
    vec4 inset = radiiX * (1.0 - sqrt(1.0 - intoCorner * intoCorner));
    vec2 across = below((vec2(max(inset.x, inset.w) - halfSize.x, halfSize.x - max(inset.y, inset.z)) - p.x) / deviation);
    vec2 down = below((y + vec2(-0.5, 0.5) * height - p.y) / deviation);
    sum += max(across.y - across.x, 0.0) * (down.y - down.x);
  }
  return min(sum / 0.9973, 1.0);
}

// How much of `p` the shape covers. `box` is its centre and its size.
float softRect(vec2 p, vec4 box, vec4 radiiX, vec4 radiiY, float deviation) {
  p -= box.xy;
  float pixel = pixelSize(p);
  if (deviation >= 0.25 * pixel) return blurred(p, box.zw, radiiX, radiiY, deviation);
  return coverage(roundedRectDistance(p, box.zw, radiiX, radiiY), pixel);
}
