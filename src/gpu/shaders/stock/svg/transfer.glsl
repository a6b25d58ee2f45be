// feComponentTransfer, and changes of colour space. Texture 1 is a table of 256 entries for each channel.
vec4 entry(float value) {
  return texture1(vec2((min(value, 1.0) * 255.0 + 0.5) / 256.0, 0.5));
}

vec4 shade() {
  vec4 source = texture0(vTexture);
  vec3 color = straight(source);
  return premultiply(vec4(entry(color.r).r, entry(color.g).g, entry(color.b).b, entry(source.a).a)) * vColor;
}
