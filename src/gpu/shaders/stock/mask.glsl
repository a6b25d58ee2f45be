// Texture 1 is the mask, and the object coordinates are its UV.
vec4 shade() {
  return texture0(vTexture) * vColor * texture1(vObject).a;
}
