// The strips of a panel's mesh, made from the numbers of their vertices.
uniform mat4 uMatrix;
// Width, height, curvature and the number of strips.
uniform vec4 uShape;
out vec2 vUV;

void main() {
  vUV = vec2(float(gl_VertexID >> 1) / uShape.w, 1 - (gl_VertexID & 1));
  vec3 point = vec3((vUV - 0.5) * uShape.xy, 0.0);
  float angle = (vUV.x - 0.5) * uShape.z;
  if (uShape.z != 0.0) point.xz = vec2(sin(angle), 1.0 - cos(angle)) * uShape.x / uShape.z;
  gl_Position = uMatrix * vec4(point, 1.0);
}
