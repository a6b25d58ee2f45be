import { PerspectiveCamera, Scene, WebGLRenderer } from 'three';
import { afterEach } from 'vitest';
import type { UltralightOptions } from '../../../native-bridge/index.js';
import type { Backend } from '../../../src/index.js';
import { Holopane } from '../../../src/three/index.js';
import { createTestGL, startTestUltralight } from '../../support/ultralight.js';
import { createKit } from '../../view/suite-kit.js';

/** It changes by CSS, in each frame (which `drawn` counts) and by a timer (which `ticks` counts). */
export const SPINNER = `<style>@keyframes spin { to { rotate: 1turn; color: red } }</style><p style="animation:spin 1s infinite;width:50px" id="p"></p>
  <script>var drawn = 0, ticks = 0; (function step() { drawn++; requestAnimationFrame(step) })(); setInterval(() => (p.textContent = ++ticks), 10)</script>`;

/** A three.js Holopane in Node, with the View suite's helpers. */
export async function createNodeKit(backend: Backend, origin = '') {
  const context = await createTestGL(32, 32);
  const renderer = new WebGLRenderer({ canvas: context.canvas, context });
  const scene = new Scene();
  return Object.assign(createKit(new Holopane({ renderer, scene, camera: new PerspectiveCamera(), backend }), origin), {
    scene,
  });
}

/** Starts backends that end with each test, as do the `cleanups`, last first. */
export function useUltralight(defaults: UltralightOptions = {}) {
  const cleanups: (() => unknown)[] = [];
  afterEach(async () => {
    for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
  });
  async function startBackend(options: UltralightOptions = {}) {
    const backend = await startTestUltralight({ ...defaults, ...options });
    cleanups.push(backend.stop);
    return backend;
  }
  async function start(options: UltralightOptions = {}) {
    const backend = await startBackend(options);
    const kit = await createNodeKit(backend);
    cleanups.push(() => kit.ui.dispose());
    return Object.assign(kit, { backend });
  }
  return { cleanups, startBackend, start };
}
