#define LINEAR 1
#define BLACK 2

uniform sampler2D uSource;
uniform int uMode;
in vec2 vUV;
out vec4 outColor;

void main() {
  vec4 color = texture(uSource, vUV);
  if (uMode == LINEAR) {
    color.rgb = mix(color.rgb * 12.92, 1.055 * pow(color.rgb, vec3(1.0 / 2.4)) - 0.055, step(0.0031308, color.rgb));
  }
  outColor = uMode == BLACK ? vec4(0.0, 0.0, 0.0, 1.0) : vec4(color.rgb * color.a, color.a);
}
