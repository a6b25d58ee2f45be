import { PerspectiveCamera, Scene, WebGLRenderer } from 'three';
import type { Backend } from '../../../src/index.js';
import { Holopane } from '../../../src/three/index.js';
import { createTestGL } from '../../support/ultralight.js';
import { createKit } from '../../view/suite-kit.js';

/** A three.js Holopane in Node, with the View suite's helpers. */
export async function createNodeKit(backend: Backend, origin = '') {
  const context = await createTestGL(32, 32);
  const renderer = new WebGLRenderer({ canvas: context.canvas, context });
  return createKit(new Holopane({ renderer, scene: new Scene(), camera: new PerspectiveCamera(), backend }), origin);
}
