// The formulas of Compositing and Blending 1, section 10: b is the backdrop and s the source.
float luminosity(vec3 c) {
  return dot(c, vec3(0.3, 0.59, 0.11));
}

float lowest(vec3 c) {
  return min(c.r, min(c.g, c.b));
}

float saturation(vec3 c) {
  return -lowest(-c) - lowest(c);
}

vec3 withLuminosity(vec3 c, float l) {
  c += l - luminosity(c);
  float low = lowest(c), high = -lowest(-c);
  if (low < 0.0) c = l + (c - l) * l / (l - low);
  if (high > 1.0) c = l + (c - l) * (1.0 - l) / (high - l);
  return c;
}

vec3 withSaturation(vec3 c, float s) {
  return (c - lowest(c)) * s / max(saturation(c), 1e-5);
}

vec3 hardLight(vec3 b, vec3 s) {
  return mix(2.0 * b * s, 1.0 - 2.0 * (1.0 - b) * (1.0 - s), step(0.5, s));
}

vec3 softLight(vec3 b, vec3 s) {
  vec3 d = mix(((16.0 * b - 12.0) * b + 4.0) * b, sqrt(b), step(0.25, b));
  return b + (2.0 * s - 1.0) * mix(b * (1.0 - b), d - b, step(0.5, s));
}

// The modes are numbered in the order of the specification, from multiply.
vec3 blend(int mode, vec3 b, vec3 s) {
  switch (mode) {
    case 0: return b * s;
    case 1: return b + s - b * s;
    case 2: return hardLight(s, b);
    case 3: return min(b, s);
    case 4: return max(b, s);
    case 5: return min(b / max(1.0 - s, 1e-5), 1.0);
    case 6: return 1.0 - min((1.0 - b) / max(s, 1e-5), 1.0);
    case 7: return hardLight(b, s);
    case 8: return softLight(b, s);
    case 9: return abs(b - s);
    case 10: return b + s - 2.0 * b * s;
    case 11: return withLuminosity(withSaturation(s, saturation(b)), luminosity(b));
    case 12: return withLuminosity(withSaturation(b, saturation(s)), luminosity(b));
    case 13: return withLuminosity(s, luminosity(b));
  }
  return withLuminosity(b, luminosity(s));
}

