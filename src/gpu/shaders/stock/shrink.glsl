// An image that is scaled down comes as one level of its mip chain, and the CPU renderer mixes that with the next ones.
// Those are made here, from taps between four texels each.
vec4 coarse(vec2 uv, int level, vec4 inside) {
  vec2 size = vec2(textureSize(uTexture0, 0));
  vec2 at = uv * size / float(2 * level) - 0.5;
  vec4 sum = vec4(0.0);
  for (int i = 0; i < 4 * level * level; i++) {
    vec2 corner = vec2(i & 1, i >> 1 & 1);
    vec2 tap = (floor(at) + corner) * float(2 * level) + vec2(i >> 2 & 1, i >> 3) * 2.0 + 1.0;
    vec2 share = mix(1.0 - fract(at), fract(at), corner);
    sum += texture0(clamp(tap / size, inside.xy, inside.zw)) * share.x * share.y;
  }
  return sum / float(level * level);
}

// Texture 0 at `uv`, kept inside a UV rectangle. `steady` is `uv` without its jumps from tile to tile.
vec4 shrunk(vec2 uv, vec2 steady, vec4 inside) {
  vec2 texels = steady * vec2(textureSize(uTexture0, 0));
  float area = abs(determinant(mat2(dFdx(texels), dFdy(texels))));
  float depth = area < 1.02 ? 0.0 : min(0.5 * log2(area), 2.0);
  vec4 color = texture0(clamp(uv, inside.xy, inside.zw)) * max(1.0 - depth, 0.0);
  for (int level = 1; level <= int(ceil(depth)); level++) {
    color += coarse(uv, level, inside) * (1.0 - abs(depth - float(level)));
  }
  return color;
}
