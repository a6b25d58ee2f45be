vec4 fill() {
#if INPUTS == 0
  return vColor;
#elif INPUTS == 1
  return texelFetch(uTexture0, ivec2(vTexel), 0) * vColor;
#else
  return sampleWithin(vTexel, vData1) * vColor;
#endif
}
