/** Input in an immersive session. It is loaded at the first XR frame, and knows WebXR but neither engine. */
import type { Router } from '../input/router.js';
import type { XRContext } from '../scene/engine.js';
import { Keyboard, type PanelFactory } from './keyboard.js';
import type { XROptions } from './options.js';
import { SourcePointer } from './source-pointer.js';

const ACTIONS = ['selectstart', 'selectend', 'squeezestart', 'squeezeend'] as const;
/** A longer gap between frames is a pause, and must not scroll a page far. In seconds. */
const LONGEST_FRAME = 0.1;

export class XRInput {
  readonly keyboard: Keyboard | null;
  private readonly pointers = new Map<XRInputSource, SourcePointer>();
  private context: XRContext | null = null;
  private listening: AbortController | undefined;
  private lastTime = 0;

  constructor(
    private readonly router: Router,
    createPanel: PanelFactory,
    private readonly options: XROptions,
  ) {
    const { keyboard = true } = options;
    this.keyboard = keyboard ? new Keyboard(router, createPanel, keyboard === true ? {} : keyboard) : null;
  }

  update(context: XRContext, timeMs: number): void {
    const { session } = context;
    if (session !== this.context?.session) this.begin(session);
    this.context = context;
    const seconds = Math.min(LONGEST_FRAME, (timeMs - this.lastTime) / 1000);
    this.lastTime = timeMs;
    // While a system menu or keyboard is up, the hands are its own.
    const isOurs = this.options.pointers !== false && session.visibilityState === 'visible';
    const sources = isOurs ? [...session.inputSources] : [];
    for (const source of this.pointers.keys()) if (!sources.includes(source)) this.remove(source);
    for (const source of sources) if (this.context) this.pointerOf(source).update(context, seconds);
    if (this.context) this.keyboard?.update(context);
  }

  /** Leaves the session, if there is one. A later `update` enters the next. */
  dispose(): void {
    this.listening?.abort();
    this.context = null;
    for (const source of this.pointers.keys()) this.remove(source);
    this.keyboard?.hide();
  }

  private begin(session: XRSession): void {
    this.dispose();
    // The mouse that entered the session is still resting somewhere.
    this.router.release();
    const { signal } = (this.listening = new AbortController());
    session.addEventListener('end', () => this.dispose(), { signal });
    if (this.options.pointers === false) return;
    for (const type of ACTIONS) {
      const handle = ({ inputSource, frame }: XRInputSourceEvent): void =>
        this.pointerOf(inputSource).handle(type, { ...this.context!, frame });
      session.addEventListener(type, handle, { signal });
    }
  }

  private pointerOf(source: XRInputSource): SourcePointer {
    if (!this.pointers.has(source)) this.pointers.set(source, new SourcePointer(this.router, source, this.options));
    return this.pointers.get(source)!;
  }

  private remove(source: XRInputSource): void {
    const pointer = this.pointers.get(source);
    this.pointers.delete(source);
    pointer?.dispose();
  }
}
