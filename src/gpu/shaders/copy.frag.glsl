// A texel depends only on its place in its level, never on the rectangle being drawn, so a partial update equals a whole one.
#define COPY 0
#define STRAIGHTEN 1
#define REDUCE 2
#define IMPORT 3

uniform highp sampler2D uSource, uCoarse;
// xy: the size of the picture in level 0 of the source. z: the level that is reduced.
uniform vec3 uPicture;
in vec3 vPlace;
out vec4 outColor;

vec3 straight(vec4 color) {
  return min(color.rgb / max(color.a, 1e-12), 1.0);
}

// An sRGB framebuffer encodes what it is given, so it must be given linear light.
vec3 decode(vec3 color) {
#if DECODE
  // The cubic stands in for pow(base, 0.4), which is slow in software. It is off by about 0.02 of a byte at most.
  vec3 base = color * (1.0 / 1.055) + 0.055 / 1.055;
  vec3 root = sqrt(base);
  vec3 curve = base * base * (((0.07902 * root - 0.2948) * root + 1.15565) * root + 0.06022);
  return mix(curve, color * (1.0 / 12.92), lessThan(color, vec3(0.04045)));
#else
  return color;
#endif
}

ivec2 sizeAt(int level) {
  return max(ivec2(uPicture.xy) >> level, 1);
}

vec4 fetch(ivec2 texel, int level) {
#if FLIP
  return texelFetch(uSource, ivec2(texel.x, int(uPicture.y) - 1 - texel.y), 0);
#else
  return texelFetch(uSource, texel, level);
#endif
}

// Premultiplied, in the framebuffer's colour space.
vec4 light(ivec2 texel, int level) {
  vec4 color = fetch(texel, level);
#if DECODE
  color.rgb = decode(straight(color)) * color.a;
#endif
  return color;
}

// The mean of the area under a texel of a coarser level. Along an odd side, its edges cut through texels.
vec4 mean(ivec2 own, int level) {
  ivec2 size = sizeAt(int(uPicture.z)), count = sizeAt(level);
  // In parts of a texel, of which each has `count`, so that all stays whole.
  ivec2 start = own * size, end = start + size;
  vec4 sum = vec4(0);
  // One filtered sample stands for two texels each way, unless each has to be decoded first.
  const int STEP = FLIP == 0 ? 2 : 1;
  for (int y = start.y / count.y; y * count.y < end.y; y += STEP) {
    for (int x = start.x / count.x; x * count.x < end.x; x += STEP) {
      ivec2 texel = ivec2(x, y), far = min((texel + STEP) * count, end);
      vec2 weight = vec2(far - max(texel * count, start));
#if FLIP
      sum += light(texel, 0) * (weight.x * weight.y);
#else
      vec2 second = vec2(max(far - (texel + 1) * count, 0)) / weight;
      sum += textureLod(uSource, (vec2(texel) + 0.5 + second) / vec2(size), uPicture.z) * (weight.x * weight.y);
#endif
    }
  }
  return sum / (float(size.x) * float(size.y));
}

void main() {
  ivec2 own = ivec2(gl_FragCoord.xy - vPlace.xy);
  int level = int(vPlace.z + 0.5);
  vec2 uv = (vec2(own) + 0.5) / vec2(sizeAt(level));

#if PASS == COPY
  vec4 color = fetch(own, 0);
  color.rgb = decode(color.rgb);

#elif PASS == STRAIGHTEN
  // Premultiplied to straight alpha. Where there is little or no alpha, a trace of the levels one and three further down
  // decides the colour, so that no filter near an edge mixes in black. Level 0 of uCoarse is level 1 of the picture.
  vec4 color = light(own, level);
  float next = FLIP == 0 ? float(level + 1) : 0.0;
  vec4 around = textureLod(uCoarse, uv, next) + textureLod(uCoarse, uv, next + 2.0) / 32.0;
  color.rgb = straight(color + around * (1.0 - color.a) / 128.0);

#elif PASS == REDUCE
  vec4 color = mean(own, level);
  // Alpha is about to be rounded to a byte. Colour follows it, or dividing the two later would darken faint texels.
  color *= round(color.a * 255.0) / max(color.a * 255.0, 1e-9);

#else
  // An engine's texture, which may hold values past 1.
  vec4 color = texture(uSource, vec2(uv.x, 1.0 - uv.y));
  color.a = clamp(color.a, 0.0, 1.0);
  color.rgb = clamp(PREMULTIPLIED == 0 ? color.rgb : straight(color), 0.0, 1.0);
#if ENCODE
  color.rgb = mix(color.rgb * 12.92, 1.055 * pow(color.rgb, vec3(1.0 / 2.4)) - 0.055, step(0.0031308, color.rgb));
#endif
  color.rgb *= color.a;
#endif

  outColor = color;
}
