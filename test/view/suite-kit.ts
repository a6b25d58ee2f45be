/** What the cases of the View suite work with. It runs in Node and in a browser. */
import type { View } from '../../src/index.js';

export interface Case {
  run(kit: Kit): Promise<unknown>;
  /** What `run` returns, on every backend. */
  expected: unknown;
}

export type Kit = ReturnType<typeof createKit>;

export const RED = [255, 0, 0, 255];
export const GREEN = [0, 128, 0, 255];
export const BLUE = [0, 0, 255, 255];
export const WHITE = [255, 255, 255, 255];

/** The style of an element at a fixed place. */
export const at = (x: number, y: number, width: number, height: number, more = '') =>
  `style="position:absolute;box-sizing:border-box;margin:0;left:${x}px;top:${y}px;width:${width}px;height:${height}px;${more}"`;

/** `origin` is that of a test server with the suite's routes. */
export function createKit(ui: any, origin: string) {
  const kit = {
    ui,
    origin,
    /** A view that may not be ready, and the events that it has raised. */
    create(options: object) {
      const view: View = ui.createView({ width: 200, height: 150, deviceScale: 1, ...options });
      const events: Record<string, any[]> = {};
      for (const name of ['message', 'console', 'cursor', 'title', 'load', 'error', 'resize', 'inputfocus'] as const) {
        events[name] = [];
        view.on(name, (value) => events[name].push(value));
      }
      return Object.assign(view, { events });
    },
    async open(source: string | object) {
      const view = kit.create(typeof source === 'string' ? { html: source } : source);
      await view.ready;
      return view;
    },
    /** Runs frames until `check` gives something true, and returns that. */
    async until<T>(check: () => T | Promise<T>) {
      for (const end = Date.now() + 60_000; Date.now() < end;) {
        ui.update();
        const value = await check();
        if (value) return value;
        await new Promise((resolve) => setTimeout(resolve, 5));
      }
      throw new Error(`This never came true: ${check}`);
    },
    /** The view's size in device px, then the RGBA at each point. */
    async look(view: View, ...points: number[][]) {
      const bitmap = await view.snapshot();
      const rgba = bitmap.toRGBA();
      const pixel = ([x, y]: number[]) => [...rgba.subarray((y * bitmap.width + x) * 4).subarray(0, 4)];
      return [[bitmap.width, bitmap.height], ...points.map(pixel)];
    },
    click(view: View, x: number, y: number, more = {}) {
      for (const type of ['move', 'down', 'up'] as const) view.sendPointer({ type, x, y, ...more });
    },
    drag(view: View, from: number[], to: number[], more = {}) {
      const steps = [
        ['move', 0],
        ['down', 0],
        ['move', 0.5],
        ['move', 1],
        ['up', 1],
      ] as const;
      for (const [type, share] of steps) {
        view.sendPointer({
          type,
          x: from[0] + (to[0] - from[0]) * share,
          y: from[1] + (to[1] - from[1]) * share,
          ...more,
        });
      }
    },
    press(view: View, keys: Iterable<string>, more = {}) {
      for (const key of keys) for (const type of ['down', 'up'] as const) view.sendKey({ type, key, ...more });
    },
    failure: (work: Promise<unknown>) =>
      work.then(
        () => ({ code: 'none', name: '', message: '' }),
        (error) => error,
      ),
    clear() {
      for (const view of ui.views) view.dispose();
      ui.files.clear();
    },
  };
  return kit;
}
