import { BaseDriver } from './base-driver.js';
import type { Device } from './device.js';

export const webglDevice = (gl: WebGL2RenderingContext): Device => ({
  get canvas() {
    return gl.canvas;
  },
  get width() {
    return gl.drawingBufferWidth;
  },
  get height() {
    return gl.drawingBufferHeight;
  },
  // The contexts of Node's packages cannot be lost, and some lack the method.
  isLost: () => gl.isContextLost?.() ?? false,
  createDriver: () => new BaseDriver(gl),
});
