// The signed distance from a rounded rectangle, negative inside. `p` is measured from its centre, and the radii go
// clockwise from the top left.
float roundedRectDistance(vec2 p, vec2 size, vec4 radiiX, vec4 radiiY) {
  vec2 halfSize = size * 0.5;
  vec2 past = abs(p) - halfSize;
  float toBox = length(max(past, 0.0)) + min(max(past.x, past.y), 0.0);

  // A radius may be longer than half a side, so the quadrant alone does not tell the corner.
  vec4 x = vec4(-p.x, p.x, p.x, -p.x) - halfSize.x + radiiX;
  vec4 y = vec4(-p.y, -p.y, p.y, p.y) - halfSize.y + radiiY;
  vec4 inCorner = step(1e-5, min(min(x, y), min(radiiX, radiiY)));
  // Near its edge, the distance from an ellipse is its implicit function over that function's slope.
  vec4 a = max(radiiX, 1e-5);
  vec4 b = max(radiiY, 1e-5);
  vec4 u = inCorner * x / a;
  vec4 v = inCorner * y / b;
  vec4 reach = sqrt(u * u + v * v);
  vec4 slope = sqrt(u * u / (a * a) + v * v / (b * b));
  vec4 toCorner = mix(vec4(toBox), reach * (reach - 1.0) / max(slope, 1e-12), greaterThan(inCorner, vec4(0.5)));
  return max(toBox, max(max(toCorner.x, toCorner.y), max(toCorner.z, toCorner.w)));
}

// How many units of `p` one pixel spans.
float pixelSize(vec2 p) {
  vec2 across = dFdx(p);
  vec2 down = dFdy(p);
  return max(sqrt((dot(across, across) + dot(down, down)) * 0.5), 1e-6);
}

// The share of a pixel that lies inside an edge.
float coverage(float distance, float pixel) {
  return clamp(0.5 - distance / pixel, 0.0, 1.0);
}
