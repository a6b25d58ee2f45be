vec4 fill() {
  vec3 source = vData2.xyz * vTexel.x + vData3.xyz * vTexel.y + vData4.xyz;
  return sampleWithin(source.xy / source.z, vData1) * vColor * step(1e-9, source.z);
}
