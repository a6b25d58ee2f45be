/** The running Ultralight engine: its sessions and views, and the services that they share. */
import { setTimeout } from 'node:timers/promises';
import type { GamepadState } from '../../src/remote/gamepads.js';
import { fault, type Link, type Notice, toFault } from '../../src/remote/protocol.js';
import { Network } from '../network/network.js';
import { ROOT_HOST } from '../page/channels.js';
import { pageScript } from '../page/script.js';
import { FileService } from './file-service.js';
import { type ServedFile, trustedCertificates } from './files.js';
import { postGamepadChanges } from './gamepads.js';
import { watchForHang } from './hang.js';
import { nextId } from './ids.js';
import type { ViewInput } from './input.js';
import { type Clipboard, type LogLevel, memoryClipboard } from './options.js';
import { Pump, type PumpClient } from './pump.js';
import { type ShimEvent, Ev, Op } from './records.js';
import { Session } from './session.js';
import { configure } from './settings.js';
import { takeBack } from './shared-memory.js';
import type { Setup } from './setup.js';
import type { Shim } from './shim.js';
import { SESSION_NAME } from './storage.js';
import type { UltralightView } from './view.js';

/** 2.0 puts a fatal level before the three of 1.4. */
const LOG_LEVELS: LogLevel[] = ['error', 'error', 'warn', 'info', 'debug'];

const STORAGE_DELAY_MS = 1500;

export class Runtime implements PumpClient {
  readonly shim: Shim;
  readonly pump: Pump;
  readonly network: Network;
  readonly views = new Map<number, UltralightView>();
  readonly files: FileService = new FileService(this);
  /** Replaced, never changed, so that one may close in the middle of a walk over them. */
  sessions: readonly Session[] = [];
  /** The views in which a flung scroll may still be moving. */
  readonly flings = new Set<ViewInput>();
  /** The time spent in the engine's own updates and renders, in all. */
  ownMilliseconds = 0;
  clipboard: Clipboard;

  /** The engine is stuck for good, and only a new process would help. */
  onHang = (): void => {
    const cause = 'Ultralight has stopped answering, so all its views are frozen.';
    const problem = fault('engine-hung', cause, 'Look for endless work in its pages, and restart the process.');
    for (const session of this.sessions) session.notify({ type: 'lost', fault: problem, restarted: false });
  };
  private gamepads: GamepadState[] = [];
  private stopWatching: (() => void) | undefined;

  constructor(readonly setup: Setup) {
    this.shim = setup.shim;
    this.clipboard = setup.options.clipboard ?? memoryClipboard();
    this.pump = new Pump(this.shim, this);
    const { allows, rights, resources } = setup;
    const own = { host: ROOT_HOST, readsAnySite: rights !== 'site', accept: this.files.accept.bind(this.files) };
    this.network = new Network({
      allows,
      userAgent: setup.options.userAgent,
      own: rights === 'file' ? undefined : own,
      trust: () => trustedCertificates(resources),
      setVariable: this.shim.setVariable,
      onRefused: (place) => this.log('warn', `A connection to ${place} was refused by the allow list.`),
    });
  }

  /** Resolves once the renderer exists. */
  async start(): Promise<void> {
    const { shim, settings, options, rights, fonts } = this.setup;
    await this.network.start();
    const { scriptTimeout = 10_000 } = options;
    if (scriptTimeout) this.stopWatching = watchForHang(shim, 2 * scriptTimeout + 1000, () => this.hang());
    shim.post(Op.NewConfig);
    configure(shim, 'ulConfigSet', settings.renderer);
    shim.post(
      Op.Start,
      0,
      [Number(!!options.storage), Number(!!fonts)],
      options.storage ? SESSION_NAME : `holopane-${nextId()}`,
    );
    shim.post(
      Op.SetScript,
      0,
      [scriptTimeout / 1000 || 1e9],
      Buffer.from(pageScript(rights === 'site-with-file-manners'), 'utf16le'),
    );
    return new Promise((resolve) => this.pump.mark(() => resolve()));
  }

  /** Destroys every view. The renderer stays, parked, for the next start. */
  async stop(): Promise<void> {
    for (const session of this.sessions) session.close();
    this.setGamepads([]);
    this.shim.call('renderer', 'ulPurgeMemory');
    await new Promise<void>((resolve) => this.pump.renderNow(resolve));
    // `localStorage` goes to disk on a timer, and no call hurries it.
    for (let waited = 0; this.setup.options.storage && waited < STORAGE_DELAY_MS; waited += 100) {
      await setTimeout(100);
      await new Promise<void>((resolve) => this.pump.renderNow(resolve));
    }
    this.pump.stop();
    this.stopWatching?.();
    this.network.stop();
    this.setup.logFiles?.close();
  }

  openLink(receive: (notice: Notice) => void): Link {
    return new Session(this, receive);
  }

  setGamepads(gamepads: GamepadState[]): void {
    postGamepadChanges(this.shim, this.gamepads, gamepads);
    this.gamepads = gamepads;
    if (this.shim.hasPosts) this.pump.wake();
  }

  log(level: LogLevel, text: string): void {
    this.setup.logFiles?.write('ultralight', level, text);
    const { logger } = this.setup.options;
    if (logger) logger(level, text);
    else if (level === 'error') console.error(`Ultralight: ${text}`);
  }

  private hang(): void {
    this.onHang();
    this.pump.stop();
  }

  hasViews(): boolean {
    return this.views.size > 0 || this.sessions.some((session) => session.isOwedFrame);
  }

  isAwaited(): boolean {
    for (const view of this.views.values()) if (view.isAwaited) return true;
    return false;
  }

  beforeTick(now: number): boolean {
    const { flings, sessions } = this;
    if (flings.size) for (const input of flings) if (!input.advance(now)) flings.delete(input);
    for (let i = 0; i < sessions.length; i++) if (sessions[i].wantsFrame) return true;
    return false;
  }

  handle(event: ShimEvent): void {
    const { n } = event;
    const { sessions } = this;
    switch (event.type) {
      case Ev.Stream:
        for (let i = 0; i < sessions.length; i++) sessions[i].takeStream(event.data, n[0]);
        return;
      case Ev.Ticked:
        this.ownMilliseconds += n[1];
        for (let i = 0; i < sessions.length; i++) sessions[i].endTick();
        return;
      case Ev.Mark:
        return this.pump.marked(event);
      case Ev.AskFile:
        return void this.answer(this.files.open(`${event.a}`), `${event.a}`);
      case Ev.AskClipboard:
        return void this.answer(this.readClipboard(), 'the clipboard');
      case Ev.AskFont:
      case Ev.AskFallback:
        return void this.answer(this.readFont(event.type, `${event.a}`, n[0], n[1] !== 0), `the font for "${event.a}"`);
      case Ev.Released:
        return takeBack(n[0]);
      case Ev.Image:
        return sessions.forEach((session) => session.takeStandIn(n[0], n[1]));
      case Ev.Copied:
        return this.clipboard.write(`${event.a}`);
      case Ev.Log:
        return this.log(LOG_LEVELS[n[0] + (this.setup.major === 1 ? 1 : 0)] ?? 'debug', `${event.a}`);
      case Ev.Failure:
        return this.log('error', `The libraries lack ${event.a}.`);
      default:
        return this.views.get(event.view)?.handle(event);
    }
  }

  /** One of the engine's threads is waiting, so there must be an answer whatever happens. */
  private async answer(reading: Promise<ServedFile | undefined>, what: string): Promise<void> {
    let file: ServedFile | undefined;
    try {
      file = await reading;
    } catch (error) {
      this.log('error', `Could not read ${what}: ${toFault(error).message}`);
    } finally {
      this.shim.answer(file?.bytes ?? null, file?.bytes.length ?? 0, file?.type ?? null);
      this.pump.wake();
    }
  }

  private async readFont(
    question: number,
    text: string,
    weight: number,
    italic: boolean,
  ): Promise<ServedFile | undefined> {
    const fonts = this.setup.fonts!;
    const bytes =
      question === Ev.AskFont
        ? await fonts.load(text, weight, italic)
        : Buffer.from(await fonts.familyFor(text, weight, italic));
    return bytes && { bytes, type: 'font' };
  }

  private async readClipboard(): Promise<ServedFile> {
    return { bytes: Buffer.from(await this.clipboard.read()), type: 'text/plain' };
  }
}
