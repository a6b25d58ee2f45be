/** The emulated headset with the layers polyfill as its compositor. */
import '@babylonjs/core/XR/features/WebXRLayers.js';
import WebXRLayersPolyfill from 'webxr-layers-polyfill/build/webxr-layers-polyfill.module.js';
import { device, features } from './headset.page.js';

export * from './headset.page.js';

// With the emulator's own binding in place, the polyfill would take layers to be there already.
delete (globalThis as any).XRWebGLBinding;
new WebXRLayersPolyfill();
device.supportedFeatures.push('layers' as any);
features.push('xr-layers');

// The standard's compositor takes layers as premultiplied. The polyfill's does not, in its one call of this function.
const { blendFunc } = WebGL2RenderingContext.prototype;
WebGL2RenderingContext.prototype.blendFunc = function (source, destination) {
  blendFunc.call(this, source === this.SRC_ALPHA ? this.ONE : source, destination);
};

export const counts = { copies: 0, destroyed: 0 };
const { getSubImage, createQuadLayer } = XRWebGLBinding.prototype;
XRWebGLBinding.prototype.getSubImage = function (...args) {
  counts.copies++;
  return getSubImage.apply(this, args);
};
XRWebGLBinding.prototype.createQuadLayer = function (init) {
  return Object.assign(createQuadLayer.call(this, init), { destroy: () => void counts.destroyed++ });
};

/** From the bottom up. */
export const layers = (): any[] => (device.activeSession as any).renderState.layers;
export const kinds = () =>
  layers().map((layer) => ('radius' in layer ? 'cylinder' : 'transform' in layer ? 'quad' : 'scene'));
