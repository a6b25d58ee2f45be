// What each input of 2.0 means was found by comparing its command stream with the pictures of its CPU renderer. Those of
// 1.4 are public. Colours are premultiplied, and data that a fill does not use holds stale values.
in vec4 vColor;
in vec2 vObject;
#if QUAD
in vec2 vTexture;
flat in vec4 vData0, vData1, vData2, vData3, vData4, vData5, vData6;
#endif

uniform highp sampler2D uTexture0, uTexture1;
uniform int uInteger[8];
uniform float uScalar[8];
uniform vec4 uVector[8];

// An A8 texture is stored as red. Spread over all channels, it reads the same as a bitmap and as a render target.
#if ALPHA_UNITS & 1
#define texture0(uv) textureLod(uTexture0, uv, 0.0).rrrr
#else
#define texture0(uv) textureLod(uTexture0, uv, 0.0)
#endif
#if ALPHA_UNITS & 2
#define texture1(uv) textureLod(uTexture1, uv, 0.0).rrrr
#else
#define texture1(uv) textureLod(uTexture1, uv, 0.0)
#endif

vec3 straight(vec4 color) {
  return color.rgb / max(color.a, 1e-6);
}

// The centre of the texel of texture 0 that `uv` falls in. On a border between two, `lean` decides: the CPU renderer
// takes the earlier one of an image, and the later one of a pattern.
vec2 nearest(vec2 uv, float lean) {
  vec2 size = vec2(textureSize(uTexture0, 0));
  return (floor(uv * size + lean * 0.002) + 0.5) / size;
}

vec4 premultiply(vec4 color) {
  return vec4(color.rgb * color.a, color.a);
}

// The nearest premultiplied colour.
vec4 validColor(vec4 color) {
  return clamp(color, 0.0, clamp(color.a, 0.0, 1.0));
}

// The point of rectangle `to` that matches `uv` in rectangle `from`.
vec2 remap(vec2 uv, vec4 from, vec4 to) {
  return mix(to.xy, to.zw, (uv - from.xy) / (from.zw - from.xy));
}
