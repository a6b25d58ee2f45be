// data0: y the number of stops, z the shape (linear, radial, conic), w what lies past the ends (pad, reflect, repeat).
// data1 is two points in object coordinates, or a conic gradient's centre and start angle. data2 is the two radii and
// the ratio of width to height.
const int INLINE_STOPS = 11;
const float TURN = 6.2831853;

// The largest t at which the point lies on the circle between the two, and whether there is one.
vec2 radialPosition(vec2 from, vec2 axis) {
  from.y *= vData2.z;
  float radius = vData2.x;
  float growth = vData2.y - radius;
  float a = dot(axis, axis) - growth * growth;
  float b = dot(from, axis) + radius * growth;
  float c = dot(from, from) - radius * radius;
  float square = b * b - a * c;
  vec2 roots = abs(a) <= 1e-5 * growth * growth ? vec2(c / (2.0 * b)) : (b + vec2(1, -1) * sqrt(max(square, 0.0))) / a;
  float t = max(roots.x, roots.y);
  if (radius + t * growth < 0.0) t = min(roots.x, roots.y);
  return vec2(t, square >= 0.0 && radius + t * growth >= 0.0);
}

// Up to 11 stops come inline: three at data3 with colours data4 to data6, and the rest in the scalars and vectors.
// More come as two rows of texture 1, at the v of data3.z and data3.w: colours, and 16-bit positions in red and green.
vec4 tableEntry(int stop, float v) {
  return texture1(vec2((float(stop) + 0.5) / vData3.y, v));
}

float stopPosition(int stop, bool isInline) {
  if (isInline) return stop < 3 ? vData3[stop] : uScalar[stop - 3];
  return dot(round(tableEntry(stop, vData3.w).rg * 255.0), vec2(256, 1)) / 65535.0;
}

vec4 stopColor(int stop, bool isInline) {
  if (!isInline) return tableEntry(stop, vData3.z);
  return stop == 0 ? vData4 : stop == 1 ? vData5 : stop == 2 ? vData6 : uVector[stop - 3];
}

vec4 colorAt(float t) {
  int last = clamp(int(vData0.y + 0.5), 1, 65536) - 1;
  bool isInline = last < INLINE_STOPS;
  int low = 0;
  int high = last;
  while (high - low > 1) {
    int middle = (low + high) / 2;
    if (stopPosition(middle, isInline) <= t) low = middle;
    else high = middle;
  }
  float from = stopPosition(low, isInline);
  float share = (t - from) / max(stopPosition(high, isInline) - from, 1e-6);
  return mix(stopColor(low, isInline), stopColor(high, isInline), clamp(share, 0.0, 1.0));
}

vec4 shade() {
  vec2 from = vObject - vData1.xy;
  vec2 axis = vData1.zw - vData1.xy;
  vec2 position = vec2(dot(from, axis) / max(dot(axis, axis), 1e-12), 1.0);
  if (vData0.z > 1.5) position.x = fract((atan(from.x, -from.y) - vData1.z) / TURN);
  else if (vData0.z > 0.5) position = radialPosition(from, axis);
  float t = position.x;
  if (vData0.w > 1.5) t = fract(t);
  else if (vData0.w > 0.5) t = 1.0 - abs(mod(t, 2.0) - 1.0);
  return position.y > 0.5 ? colorAt(t) * vColor : vec4(0.0);
}
