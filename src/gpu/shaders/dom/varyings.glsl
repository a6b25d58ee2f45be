precision highp float;
flat VARYING vec4 vColor;
#ifdef CLIPPED
VARYING vec2 vPosition;
#endif
#if INPUTS > 0
VARYING vec2 vTexel;
#endif
#if INPUTS > 1
flat VARYING vec4 vData1;
#endif
#if INPUTS > 2
VARYING vec2 vObject;
flat VARYING vec4 vData2, vData3, vData4;
#endif
