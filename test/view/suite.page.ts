import { connectUltralight } from '../../src/remote/index.js';
import { createWorld } from '../support/engines.js';
import { CASES } from './suite-cases.js';
import { createKit } from './suite-kit.js';

let kit;

/** With the address of a view server, or on the dom backend. */
export async function start(address?: string) {
  const backend = address ? await connectUltralight(address) : undefined;
  kit = createKit(createWorld('three', { width: 32, height: 32, ui: { backend } }).ui, location.origin);
}

export const runCase = (name: string) => CASES[name].run(kit).finally(kit.clear);
