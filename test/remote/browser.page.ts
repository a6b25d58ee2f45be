import { connectUltralight } from '../../src/remote/index.js';
import { createWorld } from '../support/engines.js';
import { at, createKit } from '../view/suite-kit.js';

const FORM = `<style>button { background: red; border: 0; cursor: pointer } button.done { background: rgb(128, 64, 0) }</style>
  <input id="field" ${at(20, 20, 160, 30)}><button ${at(20, 80, 160, 50)} onclick="className = 'done'; holopane.postMessage(field.value)"></button>`;

/** A 200x150 panel, pixel for pixel in the middle of a 400x300 canvas. */
export async function start(engine: 'three' | 'babylon', address: string) {
  const world = createWorld(engine, { ui: { backend: await connectUltralight(address) } });
  const { view } = await world.panel({ html: FORM, width: 200, height: 150 });
  const { until } = createKit({ update: world.render }, '');
  const messages: unknown[] = [];
  view.on('message', (data) => messages.push(data));
  Object.assign(window, { world, view, until, messages });
}
