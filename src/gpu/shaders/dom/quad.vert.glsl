layout(location = 0) in vec2 aPosition;
layout(location = 1) in vec4 aColor;
layout(location = 2) in vec2 aTexel;
layout(location = 3) in vec2 aObject;
layout(location = 5) in vec4 aData1;
layout(location = 6) in vec4 aData2;
layout(location = 7) in vec4 aData3;
layout(location = 8) in vec4 aData4;
uniform mat4 uTransform;

void main() {
  gl_Position = uTransform * vec4(aPosition, 0.0, 1.0);
  vColor = aColor;
#ifdef CLIPPED
  vPosition = aPosition;
#endif
#if INPUTS > 0
  vTexel = aTexel;
#endif
#if INPUTS > 1
  vData1 = aData1;
#endif
#if INPUTS > 2
  vObject = aObject;
  vData2 = aData2;
  vData3 = aData3;
  vData4 = aData4;
#endif
}
