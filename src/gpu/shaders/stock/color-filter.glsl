// A filter is a type and an amount. One alone is data0.xy. Integer 0 counts a chain of them, which are pairs in the
// vectors. The numbers are those of W3C Filter Effects.
const vec3 LUMA = vec3(0.2126, 0.7152, 0.0722);
const mat3 SEPIA = mat3(0.393, 0.769, 0.189, 0.349, 0.686, 0.168, 0.272, 0.534, 0.131);
const mat3 QUARTER_TURN = mat3(-0.213, -0.715, 0.928, 0.143, 0.14, -0.283, -0.787, 0.715, 0.072);

vec4 applyFilter(vec4 source, int type, float amount) {
  vec3 color = source.rgb;
  vec3 grey = vec3(dot(color, LUMA));
  switch (type) {
    case 0: color = mix(color, grey, amount); break; // grayscale
    case 1: color = mix(color, color * SEPIA, amount); break;
    case 2: color = mix(grey, color, amount); break; // saturate
    case 3: color = mix(grey, color, cos(radians(amount))) + color * QUARTER_TURN * sin(radians(amount)); break;
    case 4: color = mix(color, 1.0 - color, amount); break; // invert
    case 5: source.a *= amount; break; // opacity
    case 6: color *= amount; break; // brightness
    case 7: color = mix(vec3(0.5), color, amount); break; // contrast
  }
  return vec4(color, source.a);
}

vec4 shade() {
  vec4 color = texture0(vTexture);
  color.rgb = straight(color);
  for (int i = 0; i < clamp(uInteger[0], 1, 16); i++) {
    vec2 next = uInteger[0] == 0 ? vData0.xy : i % 2 == 0 ? uVector[i / 2].xy : uVector[i / 2].zw;
    color = clamp(applyFilter(color, int(next.x + 0.5), next.y), 0.0, 1.0);
  }
  return premultiply(color) * vColor;
}
