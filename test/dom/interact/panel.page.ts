import { createWorld } from '../../support/engines.js';

const host = window as any;

/** Shows a new panel that fills the canvas pixel for pixel, in place of the last one. */
export async function show({ engine, ...options }) {
  host.world ??= createWorld(engine, { width: options.width, height: options.height });
  host.panel?.dispose();
  host.panel = await host.world.panel({ deviceScale: 1, ...options });
  host.view = host.panel.view;
  host.heard = [];
  for (const name of ['cursor', 'inputfocus']) host.view.on(name, (value) => host.heard.push(value));
  host.view.on('error', reportError);
}

export const step = () => host.world.ui.update();

/** Draws the scene, once the view has everything that it was waiting for. */
export async function draw() {
  await host.view.snapshot();
  await host.world.frame();
}
