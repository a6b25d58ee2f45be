/**
 * Overlays are drawn after the frame's last draw on the canvas, so that no composer changes their colours. Which draw
 * is the last is known only from the frame before. If that was wrong, they are drawn when the app's task ends.
 */
import { Camera, Mesh, NoToneMapping, PlaneGeometry, ShaderMaterial, Vector4 } from 'three';
import type { Texture, WebGLRenderer } from 'three';
import type { OverlayQuad } from '../scene/engine.js';
import type { PassListener, PassWatcher } from './passes.js';

const VERTEX = `uniform vec4 rect;
varying vec2 vUv;
void main() {
  vUv = uv;
  gl_Position = vec4(rect.xy + uv * rect.zw, 0.0, 1.0);
}`;

const FRAGMENT = `uniform sampler2D map;
varying vec2 vUv;
void main() {
  gl_FragColor = texture2D(map, vUv);
  #include <colorspace_fragment>
}`;

const camera = new Camera();
const viewport = new Vector4();

export function createOverlay(renderer: WebGLRenderer, watcher: PassWatcher, map: Texture): OverlayQuad {
  const gl = renderer.getContext();
  const rect = new Vector4();
  const shaders = {
    uniforms: { map: { value: map }, rect: { value: rect } },
    vertexShader: VERTEX,
    fragmentShader: FRAGMENT,
  };
  const material = new ShaderMaterial({ ...shaders, transparent: true, depthTest: false, depthWrite: false });
  const mesh = Object.assign(new Mesh(new PlaneGeometry(), material), { frustumCulled: false });
  /** Draws on the canvas since it was wiped: in this frame, and in the one before. */
  let count = 0;
  let expected = 1;
  let isDue = false;

  function draw(): void {
    isDue = false;
    if (!rect.z) return;
    const { autoClear, toneMapping, info } = renderer;
    const [target, scissors, { autoReset }] = [renderer.getRenderTarget(), renderer.getScissorTest(), info];
    const ratio = renderer.getPixelRatio();
    renderer.getViewport(viewport);
    renderer.autoClear = info.autoReset = false;
    renderer.toneMapping = NoToneMapping;
    if (target) renderer.setRenderTarget(null);
    renderer.setScissorTest(false);
    renderer.setViewport(0, 0, (gl.drawingBufferWidth + 0.1) / ratio, (gl.drawingBufferHeight + 0.1) / ratio);
    watcher.render(mesh, camera);
    renderer.setViewport(viewport);
    renderer.setScissorTest(scissors);
    if (target) renderer.setRenderTarget(target);
    Object.assign(renderer, { autoClear, toneMapping }).info.autoReset = autoReset;
  }

  function endFrame(): void {
    if (isDue) draw();
    expected = count || expected;
    count = 0;
  }

  const listener: PassListener = {
    afterScreen(wiped) {
      if (!count) queueMicrotask(endFrame);
      count = wiped ? 1 : count + 1;
      isDue = true;
      if (count === expected) draw();
    },
  };
  watcher.listeners.add(listener);
  return {
    place(x, y, width, height) {
      const { drawingBufferWidth: across, drawingBufferHeight: up } = gl;
      isDue = false;
      endFrame();
      rect.set((2 * x) / across - 1, (2 * y) / up - 1, (2 * width) / across, (2 * height) / up);
    },
    dispose() {
      rect.z = 0;
      watcher.listeners.delete(listener);
      mesh.geometry.dispose();
      material.dispose();
    },
  };
}
