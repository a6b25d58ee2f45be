// feDiffuseLighting, or with integer 2 feSpecularLighting. Integer 1 is the light: distant, point or spot. Scalars: one
// texel, the surface scale over 255, the constant, the specular and spot exponents, and the size in pixels. Vectors: the
// colour, the light's direction or position, the spot's axis, and the cosines at which its edge ends and begins.
const int DISTANT = 0;
const int SPOT = 2;

float heightAt(float x, float y) {
  return texture0((vec2(x, y) + 0.5) * vec2(uScalar[0], uScalar[1])).a * 255.0 * uScalar[2];
}

// The Sobel operator, which at an edge uses the pixels that are there.
vec3 normalAt(vec2 pixel) {
  vec2 low = max(pixel - 1.0, 0.0);
  vec2 high = min(pixel + 1.0, vec2(uScalar[6], uScalar[7]) - 1.0);
  vec2 slope = vec2(0.0);
  vec2 weights = vec2(0.0);
  for (float i = -1.0; i <= 1.0; i++) {
    vec2 at = clamp(pixel + i, low, high);
    vec2 weight = (2.0 - abs(i)) * vec2(equal(at, pixel + i)).yx;
    slope += weight * vec2(heightAt(high.x, at.y) - heightAt(low.x, at.y), heightAt(at.x, high.y) - heightAt(at.x, low.y));
    weights += weight;
  }
  return normalize(vec3(-2.0 * slope / (weights * max(high - low, 1.0)), 1.0));
}

vec4 shade() {
  vec2 pixel = floor(vTexture / vec2(uScalar[0], uScalar[1]));
  vec3 toLight = normalize(uVector[1].xyz - (uInteger[1] == DISTANT ? vec3(0.0) : vec3(pixel, heightAt(pixel.x, pixel.y))));
  vec3 color = uVector[0].rgb;
  if (uInteger[1] == SPOT) {
    float cosine = dot(toLight, uVector[2].xyz);
    color *= pow(max(-cosine, 1e-9), uScalar[5]) * clamp((uVector[3].x - cosine) / (uVector[3].x - uVector[3].y), 0.0, 1.0);
  }
  bool isSpecular = uInteger[2] != 0;
  float facing = max(dot(normalAt(pixel), isSpecular ? normalize(toLight + vec3(0, 0, 1)) : toLight), 1e-9);
  color *= min(uScalar[3] * (isSpecular ? pow(facing, uScalar[4]) : facing), 1.0);
  return vec4(color, isSpecular ? max(color.r, max(color.g, color.b)) : 1.0) * vColor;
}
