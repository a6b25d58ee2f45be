vec4 fill() {
  vec2 p = mod(vTexel, vData1.zw);
#if defined(LINEAR)
  float t = dot(p, vData2.xy) + vData2.z;
#elif defined(RADIAL)
  float t = length((p - vData2.xy) * vData2.zw);
#else
  float t = fract(atan(p.x - vData2.x, vData2.y - p.y) / 6.2831853 - vData2.z);
#endif
  t = t * vData4.x + vData4.y;
  t = mix(t, fract(t), vData3.w);
  vec2 inTile = step(p, vData1.xy);
  ivec2 texel = ivec2(vData3.x + clamp(t * vData3.z, 0.0, vData3.z - 1.0), vData3.y);
  return texelFetch(uTexture0, texel, 0) * vColor * (inTile.x * inTile.y);
}
