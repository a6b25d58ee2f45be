uniform highp sampler2D uTexture0, uTexture1;
out vec4 outColor;
vec4 fill();

vec4 sampleWithin(vec2 texel, vec4 bounds) {
  return textureLod(uTexture0, clamp(texel, bounds.xy + 0.5, bounds.zw - 0.5) / vec2(textureSize(uTexture0, 0)), 0.0);
}

vec3 straight(vec4 color) {
  return color.rgb / max(color.a, 1e-5);
}

#ifdef CLIPPED
uniform int uClipSize;
uniform mat4 uClip[8];

// A clip's columns are its edges, its x radii and its y radii, clockwise from the top left.
float coverage(mat4 clip) {
  vec4 x = clip[1] - (vPosition.x - clip[0].xzzx) * vec4(1, -1, -1, 1);
  vec4 y = clip[2] - (vPosition.y - clip[0].yyww) * vec4(1, 1, -1, -1);
  vec4 rx = max(clip[1], 1e-3), ry = max(clip[2], 1e-3);
  vec4 u = x / rx, v = y / ry;
  vec4 reach = sqrt(u * u + v * v);
  vec4 beyond = (reach - 1.0) * reach * inversesqrt(u * u / (rx * rx) + v * v / (ry * ry) + 1e-12);
  vec4 covered = 1.0 - step(1e-3, min(x, y)) * clamp(beyond + 0.5, 0.0, 1.0);
  return covered.x * covered.y * covered.z * covered.w;
}
#endif

void main() {
  outColor = fill();
#ifdef CLIPPED
  for (int i = 0; i < uClipSize; i++) outColor *= coverage(uClip[i]);
#endif
}
