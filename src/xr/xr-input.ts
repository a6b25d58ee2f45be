/** Input in an immersive session. It is loaded at the first XR frame, and knows WebXR but neither engine. */
import type { Router } from '../input/router.js';
import type { XRContext } from '../scene/engine.js';
import { Keyboard, type PanelFactory } from './keyboard.js';
import type { XROptions } from './options.js';
import { SourcePointer } from './source-pointer.js';
import { SystemKeyboard } from './system-keyboard.js';
import { VisualsPool } from './visuals.js';

const ACTIONS = ['selectstart', 'select', 'selectend', 'squeezestart', 'squeezeend'] as const;
/** A longer gap between frames is a pause, and must not scroll a page far. In seconds. */
const LONGEST_FRAME = 0.1;
/** WebKit drops a source, runs a frame, and only then tells how its press ended. A press waits this many frames. */
const FRAMES_TO_END = 8;

export class XRInput {
  readonly keyboard: Keyboard | null;
  private readonly pointers = new Map<XRInputSource, SourcePointer>();
  private readonly visuals: VisualsPool;
  private readonly systemKeyboard: SystemKeyboard;
  private context: XRContext | null = null;
  private listening: AbortController | undefined;
  private lastTime = 0;

  constructor(
    private readonly router: Router,
    createPanel: PanelFactory,
    private readonly options: XROptions,
  ) {
    const { keyboard = true } = options;
    this.visuals = new VisualsPool(router.stage.engine, options);
    this.systemKeyboard = new SystemKeyboard(router);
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
    for (const [source, pointer] of this.pointers) {
      if (sources.includes(source)) pointer.framesGone = 0;
      else if (!isOurs || !pointer.isPressed || ++pointer.framesGone > FRAMES_TO_END) this.remove(source);
    }
    for (const source of sources) if (this.context) this.pointerOf(source).update(context, seconds);
    if (!this.context) return;
    this.keyboard?.update(context);
    this.systemKeyboard.update(session);
  }

  /** Leaves the session, if there is one. A later `update` enters the next. */
  dispose(): void {
    this.listening?.abort();
    this.context = null;
    for (const source of this.pointers.keys()) this.remove(source);
    this.keyboard?.hide();
    this.systemKeyboard.stop();
    this.visuals.dispose();
  }

  private begin(session: XRSession): void {
    this.dispose();
    // The mouse that entered the session is still resting somewhere.
    this.router.release();
    const { signal } = (this.listening = new AbortController());
    session.addEventListener('end', () => this.dispose(), { signal });
    if (this.options.pointers === false) return;
    for (const type of ACTIONS) {
      const handle = ({ inputSource, frame }: XRInputSourceEvent): void => {
        this.router.stage.eye.read();
        this.pointerOf(inputSource).handle(type, { ...this.context!, frame });
      };
      session.addEventListener(type, handle, { signal });
    }
    const { stage } = this.router;
    const isScreen = (mesh: unknown): boolean =>
      stage.displays.some(({ attachments }) => attachments.some((attachment) => attachment.mesh === mesh));
    const stop = stage.engine.shareInput?.(
      isScreen,
      (source) => this.pointers.get(source)?.claim() ?? { stick: false, press: false },
    );
    if (stop) signal.addEventListener('abort', stop);
  }

  private pointerOf(source: XRInputSource): SourcePointer {
    if (!this.pointers.has(source))
      this.pointers.set(source, new SourcePointer(this.router, source, this.visuals, this.options));
    return this.pointers.get(source)!;
  }

  private remove(source: XRInputSource): void {
    const pointer = this.pointers.get(source);
    this.pointers.delete(source);
    pointer?.dispose();
  }
}
