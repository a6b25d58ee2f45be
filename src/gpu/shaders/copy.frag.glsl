// A texel depends only on gl_FragCoord, never on the rectangle being drawn, so a partial update equals a whole one.
#define COPY 0
#define STRAIGHTEN 1
#define REDUCE 2
#define IMPORT 3

uniform highp sampler2D uSource, uCoarse;
// xy: the size of the picture in the source. z: the source's level.
uniform vec3 uPicture;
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

vec4 fetch(ivec2 texel) {
#if FLIP
  return texelFetch(uSource, ivec2(texel.x, int(uPicture.y) - 1 - texel.y), 0);
#else
  return texelFetch(uSource, texel, int(uPicture.z));
#endif
}

// Premultiplied, in the framebuffer's colour space.
vec4 light(ivec2 texel) {
  vec4 color = fetch(min(texel, ivec2(uPicture.xy) - 1));
#if DECODE
  color.rgb = decode(straight(color)) * color.a;
#endif
  return color;
}

vec4 row(ivec2 first, vec3 weights) {
  vec4 sum = light(first) * weights.x + light(first + ivec2(1, 0)) * weights.y;
#if ODD
  sum += light(first + ivec2(2, 0)) * weights.z;
#endif
  return sum;
}

void main() {
  ivec2 own = ivec2(gl_FragCoord.xy);
  vec2 uv = gl_FragCoord.xy / uPicture.xy;

#if PASS == COPY
  vec4 color = fetch(own);
  color.rgb = decode(color.rgb);

#elif PASS == STRAIGHTEN
  // Premultiplied to straight alpha. Where there is little or no alpha, a trace of the levels one and three further down
  // decides the colour, so that no filter near an edge mixes in black. Level 0 of uCoarse is level 1 of the picture.
  vec4 color = light(own);
  float next = FLIP == 0 ? uPicture.z + 1.0 : 0.0;
  vec4 around = textureLod(uCoarse, uv, next) + textureLod(uCoarse, uv, next + 2.0) / 32.0;
  color.rgb = straight(color + around * (1.0 - color.a) / 128.0);

#elif PASS == REDUCE
#if ODD || FLIP
  // The mean of the area under a texel of the next level. Along an odd side that touches three texels.
  ivec2 size = ivec2(uPicture.xy);
  ivec2 count = max(size / 2, 1);
  vec3 across = size.x % 2 == 0 ? vec3(1, 1, 0) : vec3(count.x - own.x, count.x, own.x + 1);
  vec3 down = size.y % 2 == 0 ? vec3(1, 1, 0) : vec3(count.y - own.y, count.y, own.y + 1);
  vec4 color = row(own * 2, across) * down.x + row(own * 2 + ivec2(0, 1), across) * down.y;
#if ODD
  color += row(own * 2 + ivec2(0, 2), across) * down.z;
#endif
  color /= dot(across, vec3(1)) * dot(down, vec3(1));
#else
  // With even sides, one bilinear tap is that mean.
  vec4 color = textureLod(uSource, uv * 2.0, uPicture.z);
#endif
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
