import './globals.js';

/** A small view, with its events noted in `log`. */
export function create(options: object) {
  const view = ui.createView({ width: 200, height: 100, deviceScale: 1, ...options });
  view.log = { message: [], console: [], title: [], load: [], error: [] };
  for (const name in view.log) view.on(name, (value) => view.log[name].push(value));
  return view;
}

export async function show(options: object) {
  const view = create(options);
  await view.ready;
  return view;
}

export async function until(condition: () => unknown) {
  const deadline = performance.now() + 60_000;
  while (!(await condition())) {
    if (performance.now() > deadline) throw new Error(`Never came true: ${condition}`);
    await new Promise((resume) => setTimeout(resume, 5));
  }
}

/** Does `action`, and waits for the document that it leads to. */
export async function navigated(view, action: () => unknown) {
  const loads = view.log.load.length;
  action();
  await until(() => view.log.load.length > loads).catch(() => {
    throw new Error(`No load after ${JSON.stringify(view.log.load)}: ${errorsOf(view)}`);
  });
}

export async function colorAt(view, x: number, y: number) {
  const bitmap = await view.snapshot();
  const at = (y * bitmap.width + x) * 4;
  return [...bitmap.toRGBA().subarray(at, at + 3)];
}

export function click(view, selector: string) {
  const box = view.document.querySelector(selector).getBoundingClientRect();
  for (const type of ['move', 'down', 'up'])
    view.sendPointer({ type, x: box.x + box.width / 2, y: box.y + box.height / 2 });
}

export const failureOf = (promise: Promise<unknown>) =>
  promise.then(
    () => 'no failure',
    (error) => `${error.code ?? error.name}: ${error.message}`,
  );

export const errorsOf = (view) => view.log.error.map((error) => `${error.code}: ${error.message}`);
