// feTurbulence. Integers: 1 the octaves, 2 whether it is fractal noise, 3 whether to stitch, and then the stitch's size
// and wrap point. Scalars: the frequency, the size of a pixel in user units, the origin and the size in pixels.
// Row 0 of texture 1 is the lattice's permutation, and rows 1 to 4 hold each channel's gradients as 16-bit pairs.
const float LATTICE_OFFSET = 4096.0;

int permute(int index) {
  return int(texelFetch(uTexture1, ivec2(index & 255, 0), 0).r * 255.0 + 0.5);
}

// Each channel's gradient at a corner of the lattice, along `offset`.
vec4 corner(int x, int y, vec2 offset) {
  int index = permute(permute(x) + y);
  vec4 result;
  for (int channel = 0; channel < 4; channel++) {
    vec4 bytes = texelFetch(uTexture1, ivec2(index, channel + 1), 0);
    result[channel] = dot((bytes.xz * 256.0 + bytes.yw) / 257.0 * 2.0 - 1.0, offset);
  }
  return result;
}

vec4 shade() {
  // The CPU renderer takes each pixel at its far corner.
  vec2 pixel = floor(vTexture * vec2(uScalar[6], uScalar[7])) + 1.0 + vec2(uScalar[4], uScalar[5]);
  vec2 point = pixel * vec2(uScalar[2], uScalar[3]) * vec2(uScalar[0], uScalar[1]);
  bool isFractal = uInteger[2] != 0;
  vec4 sum = vec4(0.0);
  for (int octave = 0; octave < min(uInteger[1], 16); octave++) {
    int scale = 1 << octave;
    vec2 at = point * float(scale);
    vec2 within = fract(at);
    ivec2 low = ivec2(floor(at));
    ivec2 high = low + 1;
    if (uInteger[3] != 0) {
      ivec2 size = ivec2(uInteger[4], uInteger[5]) * scale;
      ivec2 wrap = (ivec2(uInteger[6], uInteger[7]) - int(LATTICE_OFFSET)) * scale;
      low -= size * ivec2(greaterThanEqual(low, wrap));
      high -= size * ivec2(greaterThanEqual(high, wrap));
    }
    vec2 ease = smoothstep(0.0, 1.0, within);
    vec4 upper = mix(corner(low.x, low.y, within), corner(high.x, low.y, within - vec2(1, 0)), ease.x);
    vec4 lower = mix(corner(low.x, high.y, within - vec2(0, 1)), corner(high.x, high.y, within - 1.0), ease.x);
    vec4 value = mix(upper, lower, ease.y);
    sum += (isFractal ? value : abs(value)) / float(scale);
  }
  return premultiply(clamp(isFractal ? sum * 0.5 + 0.5 : sum, 0.0, 1.0)) * vColor;
}
