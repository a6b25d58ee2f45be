layout(location = 0) in vec2 aPosition;
layout(location = 1) in vec4 aColor;
layout(location = 3) in vec2 aObject;
uniform mat4 uTransform;
out vec4 vColor;
out vec2 vObject;

#if QUAD
layout(location = 2) in vec2 aTexture;
layout(location = 4) in vec4 aData0;
layout(location = 5) in vec4 aData1;
layout(location = 6) in vec4 aData2;
layout(location = 7) in vec4 aData3;
layout(location = 8) in vec4 aData4;
layout(location = 9) in vec4 aData5;
layout(location = 10) in vec4 aData6;
out vec2 vTexture;
flat out vec4 vData0, vData1, vData2, vData3, vData4, vData5, vData6;
#endif

void main() {
  gl_Position = uTransform * vec4(aPosition, 0.0, 1.0);
  vColor = aColor;
  vObject = aObject;
#if QUAD
  vTexture = aTexture;
  vData0 = aData0;
  vData1 = aData1;
  vData2 = aData2;
  vData3 = aData3;
  vData4 = aData4;
  vData5 = aData5;
  vData6 = aData6;
#endif
}
