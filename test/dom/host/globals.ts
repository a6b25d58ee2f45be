import type * as helpers from './helpers.page.js';

declare global {
  const ui: any;
  const gl: WebGL2RenderingContext;
  const step: () => void;
  const create: typeof helpers.create;
  const show: typeof helpers.show;
  const until: typeof helpers.until;
  const navigated: typeof helpers.navigated;
  const colorAt: typeof helpers.colorAt;
  const click: typeof helpers.click;
  const failureOf: typeof helpers.failureOf;
  const errorsOf: typeof helpers.errorsOf;
}
