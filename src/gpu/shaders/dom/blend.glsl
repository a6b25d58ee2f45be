vec4 fill() {
  vec4 source = texelFetch(uTexture0, ivec2(vTexel), 0) * vColor;
  vec4 backdrop = texelFetch(uTexture1, ivec2(vObject), 0);
  vec3 mixed = blend(int(vData1.x), straight(backdrop), straight(source));
  return vec4(mix(source.rgb, mixed * source.a, backdrop.a), source.a);
}
