/** Gives an app real input, in a plain tab or on a panel. */
import type { Page } from 'playwright-core';
import { decodePNG } from '../support/picture.js';

export const SIZE = { width: 640, height: 480 };
/** Where the canvas is in the host page, whose window is larger than the panel. */
export const OFFSET = { x: 30, y: 20 };

type Point = [x: number, y: number];
/** `selector`, `selector|text`, either with the shares of its box to aim at, or a point. */
type Target = string | [string, number?, number?] | Point;
export type Step = [verb: string, target?: Target, deltaX?: number, deltaY?: number];

declare const app: { state: object; steps: Step[]; done(state: object): boolean };

/** Longer than the delays with which libraries open, close and tell clicks apart. */
const QUIET_MS = 250;

function locate([target, shareX = 0.5, shareY = 0.5]: any[]) {
  const [selector, text] = target.split('|');
  const all = (root) => [...root.querySelectorAll('*')].flatMap((e) => [e, ...(e.shadowRoot ? all(e.shadowRoot) : [])]);
  const box = all(document)
    .find((element) => element.matches(selector) && (!text || element.textContent.trim() === text))
    ?.getBoundingClientRect();
  return box && [Math.round(box.x + box.width * shareX), Math.round(box.y + box.height * shareY)];
}

/** Resolves once nothing has changed or been animated for a while. Its timer comes after the app's, on any machine. */
async function rest(quietMs: number) {
  const page = globalThis.view?.document ?? document;
  let changed = true;
  const observer = new MutationObserver(() => (changed = true));
  observer.observe(page, { subtree: true, childList: true, attributes: true, characterData: true });
  for (let rounds = 0; changed && rounds < 20; rounds++) {
    changed = false;
    await new Promise((resume) => setTimeout(resume, quietMs));
    for (let i = 0; i < 2; i++) await new Promise(requestAnimationFrame);
    changed ||= page.getAnimations().some(({ playState }) => playState === 'running');
  }
  observer.disconnect();
}

export class Player {
  readonly errors: string[] = [];

  constructor(
    readonly page: Page,
    private readonly origin = { x: 0, y: 0 },
  ) {
    page.on('pageerror', (error) => this.errors.push(error.stack ?? error.message));
  }

  async start(url: string) {
    await this.page.goto(url);
    const steps = await this.page.evaluate<Step[]>('shown.then((shown) => (window.app = shown).steps)');
    await this.rest();
    return steps;
  }

  async locate(target: Target) {
    if (typeof target[0] === 'number') return target as Point;
    return (await (await this.page.waitForFunction(locate, [target].flat())).jsonValue()) as Point;
  }

  async play([verb, text, deltaX = 0, deltaY = 0]: Step, point?: Point) {
    const { page } = this;
    if (verb === 'type') await page.keyboard.type(text as string, { delay: 40 });
    else if (verb === 'press') await page.keyboard.press(text as string);
    else await this.point(verb, point![0] + this.origin.x, point![1] + this.origin.y, deltaX, deltaY);
    await this.rest();
  }

  async see() {
    // Software GL draws the scene only for a picture.
    await this.page.evaluate(async () => {
      Object.assign(window, { watched: true });
      for (let i = 0; i < 2; i++) await new Promise(requestAnimationFrame);
      Object.assign(window, { watched: false });
    });
    const picture = decodePNG(await this.page.screenshot({ clip: { ...this.origin, ...SIZE }, caret: 'initial' }));
    return { picture, state: await this.page.evaluate(() => JSON.stringify(app.state)) };
  }

  rest() {
    return this.page.evaluate(rest, QUIET_MS);
  }

  isDone() {
    return this.page.evaluate(() => app.done(app.state));
  }

  private async point(verb: string, x: number, y: number, deltaX: number, deltaY: number) {
    const { mouse } = this.page;
    const frame = () => this.page.evaluate(() => new Promise(requestAnimationFrame));
    await mouse.move(x - 2, y - 1);
    await mouse.move(x, y);
    await frame();
    if (verb === 'move') return;
    if (verb === 'wheel') return mouse.wheel(deltaX, deltaY);
    if (verb === 'dblclick') return mouse.dblclick(x, y);
    if (verb !== 'drag') return mouse.click(x, y, { button: verb === 'rightclick' ? 'right' : 'left' });
    await mouse.down();
    for (let n = 1; n <= 8; n++) {
      await mouse.move(x + Math.round((deltaX * n) / 8), y + Math.round((deltaY * n) / 8));
      await frame();
    }
    // A drag ends at rest, so that no library adds momentum.
    await this.rest();
    await mouse.up();
  }
}
