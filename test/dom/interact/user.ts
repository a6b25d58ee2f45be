import type { CDPSession, Page } from 'playwright-core';
import type { EventGroup } from './observe.page.js';

/** A selector with an optional place in its box, as `pointIn` takes it, or a point. */
export type Place = string | [selector: string, x: number, y: number] | [x: number, y: number];

export interface Gesture {
  /** The body of a page, or the path of a whole one. */
  page: string;
  /** The events to compare. */
  events: EventGroup[];
  run(user: User): Promise<unknown>;
  /** A pattern that the plain page's record must match, so that a gesture which misses cannot pass. */
  shows: RegExp;
  /** Its keys are also sent with `sendKey` alone. */
  routed?: boolean;
  /** It also runs in a view with `scripts: false`. */
  scriptless?: boolean;
}

/** Real browser input. With `routed`, keys go through `sendKey`, as from a VR keyboard. */
export class User {
  records: any[] = [];
  #held = new Set<string>();
  #session?: Promise<CDPSession>;

  constructor(
    readonly page: Page,
    readonly routed = false,
    readonly onCheck?: () => Promise<void>,
  ) {}

  async at(place: Place): Promise<[number, number]> {
    const [selector, x = 0.5, y = 0.5] = typeof place === 'string' ? [place] : place;
    if (typeof selector === 'number') return [selector, x];
    return this.page.evaluate(`pointIn(${JSON.stringify(selector)}, ${x}, ${y})`);
  }

  async move(place: Place, steps = 1) {
    await this.page.mouse.move(...(await this.at(place)), { steps });
  }

  async down(options?) {
    this.#held.add(options?.button ?? 'left');
    await this.page.mouse.down(options);
  }

  async up(options?) {
    this.#held.delete(options?.button ?? 'left');
    await this.page.mouse.up(options);
  }

  /** Leaves the tab as the next gesture expects it. */
  async releaseAll() {
    for (const button of this.#held) await this.up({ button });
    await (await this.#session)?.detach();
  }

  async click(place: Place, options?) {
    await this.page.mouse.click(...(await this.at(place)), options);
  }

  /** Not through Playwright's mouse, which waits on a timer in each frame, even in one that runs no scripts. */
  async drag(from: Place, to: Place, steps = 2) {
    await this.move(from);
    const [[startX, startY], [x, y]] = [await this.at(from), await this.at(to)];
    const send = (type: string, share: number, buttons: number) =>
      this.send('Input.dispatchMouseEvent', {
        type,
        x: startX + (x - startX) * share,
        y: startY + (y - startY) * share,
        button: 'left',
        buttons,
        clickCount: +(type !== 'mouseMoved'),
      });
    await send('mousePressed', 0, 1);
    for (let step = 1; step <= steps; step++) {
      await send('mouseMoved', step / steps, 1);
      // The browser's compositor takes one move of a scrollbar in each frame.
      await this.page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
    }
    await send('mouseReleased', 1, 0);
  }

  async wheel(deltaX: number, deltaY: number) {
    await this.page.mouse.wheel(deltaX, deltaY);
    await this.check(false);
  }

  async holding(key: string, action: () => Promise<unknown>) {
    await this.page.keyboard.down(key);
    await action();
    await this.page.keyboard.up(key);
  }

  /** Presses each chord, such as `Shift+Home`. */
  async press(...chords: string[]) {
    for (const chord of chords) {
      if (!this.routed) await this.page.keyboard.press(chord);
      else {
        await this.page.evaluate((keys) => {
          const held = new Set();
          const send = (type, key) => {
            held[type === 'down' ? 'add' : 'delete'](key);
            const modifiers = { shiftKey: held.has('Shift'), ctrlKey: held.has('Control'), altKey: held.has('Alt') };
            (window as any).view.sendKey({ type, key, ...modifiers });
          };
          for (const key of keys) send('down', key);
          for (const key of keys.reverse()) send('up', key);
        }, chord.split('+'));
      }
    }
  }

  type = (text: string) => this.press(...text);

  async send(method: any, parameters: any) {
    await (await (this.#session ??= this.page.context().newCDPSession(this.page))).send(method, parameters);
  }

  /** `fingers` are those that are down afterwards, or for `End` those that lift. The time is in seconds. */
  async touch(type: 'Start' | 'Move' | 'End', fingers: Place[] = [], timestamp?: number) {
    const points = await Promise.all(fingers.map((place) => this.at(place)));
    const touchPoints = points.map(([x, y], id) => ({ x, y, id }));
    await this.send('Input.dispatchTouchEvent', { type: `touch${type}`, touchPoints, timestamp });
  }

  async tap(place: Place) {
    await this.touch('Start', [place]);
    await this.touch('End');
  }

  /** Waits for the page to rest, and records its events, its state and, if asked, its picture. */
  async check(withPicture = true) {
    this.records.push(await this.page.evaluate('settle()'));
    if (withPicture) await this.onCheck?.();
  }
}
