/** One Ultralight view: runs a page's requests, and turns the engine's events into its notices. */
import { type ViewSettings, type EventName, type Fault, fault } from '../../src/remote/protocol.js';
import type { Frame, Notice, PageNotice, PageRequest } from '../../src/remote/protocol.js';
import type { ConsoleMessage, PageEvents } from '../../src/backend/contract.js';
import { messageCodec } from '../../src/messages/codec.js';
import { Channel, type Order, type Report } from '../page/channels.js';
import { identityScript } from '../page/script.js';
import { cursorKeyword } from './cursors.js';
import type { FileOwner } from './file-service.js';
import { nextId } from './ids.js';
import { ViewInput } from './input.js';
import { Loader, type LoaderRuntime } from './loader.js';
import { type ShimEvent, Ev, Op } from './records.js';
import { configure } from './settings.js';
import { lend } from './shared-memory.js';
import type { Shim } from './shim.js';

const CONSOLE_LEVELS: ConsoleMessage['level'][] = ['log', 'warn', 'error', 'debug', 'info'];
/** The origin of a console message that JavaScriptCore itself wrote. */
const FROM_JAVASCRIPT = 1;
/** An edition's frame rate cap may hold a view's next frame back this long. */
const FRAME_CAP_MS = 18;

const TOO_DEEP = fault(
  'too-deep',
  'The page nests elements more than 512 deep, and Ultralight draws none below that.',
  'Flatten the markup.',
);

export interface ViewRuntime extends LoaderRuntime {
  readonly views: Map<number, UltralightView>;
  readonly flings: Set<ViewInput>;
}

/** Where a view's notices and pictures go. */
interface ViewSession extends FileOwner {
  readonly targets: Frame['targets'];
  notify(notice: Notice): void;
  viewOf(page: number): UltralightView | undefined;
}

export class UltralightView {
  readonly id = nextId();
  private readonly input: ViewInput;
  readonly loader: Loader;
  private readonly shim: Shim;
  /** By id, and whether the page has returned a promise for it. */
  private readonly evaluations = new Map<number, boolean>();
  private isDrawn = false;
  private redrawn = Promise.resolve();
  private cursor = 'default';
  private field = { focused: false, inputMode: 'text' };
  /** The id of the view that shows this one's inspector. */
  inspector = 0;
  private isInSight = true;
  /** How many frames are awaited, which a view that is out of sight draws too. */
  private awaitedFrames = 0;
  private isShown = true;
  private history = '00';

  constructor(
    private readonly runtime: ViewRuntime,
    readonly session: ViewSession,
    private readonly page: number,
    public settings: ViewSettings,
  ) {
    const { shim, major } = runtime.setup;
    const accelerated = settings.accelerated && runtime.setup.accelerated;
    this.shim = shim;
    this.settings = { ...settings, accelerated };
    this.input = new ViewInput(shim, this.id, (order) => this.order(order), runtime.flings);
    this.loader = new Loader(runtime, this, settings.loadTimeout);
    const config = {
      IsAccelerated: accelerated,
      IsTransparent: settings.transparent,
      InitialDeviceScale: { double: settings.deviceScale },
      InitialFocus: false,
      EnableJavaScript: settings.scripts,
      BackgroundColor: major >= 2 ? { color: settings.background } : undefined,
      ...(settings.userAgent && { UserAgent: settings.userAgent }),
    };
    shim.post(Op.NewViewConfig);
    configure(shim, 'ulViewConfigSet', { ...runtime.setup.settings.view, ...config });
    const [width, height] = this.deviceSize();
    const prelude = Buffer.from(identityScript(settings.userAgent || runtime.setup.options.userAgent), 'utf16le');
    shim.post(Op.CreateView, this.id, [width, height, Number(accelerated), Number(settings.scripts)], prelude);
    runtime.views.set(this.id, this);
  }

  get isAwaited(): boolean {
    return this.loader.isLoading || this.evaluations.size > 0;
  }

  run(request: PageRequest): void {
    const { shim, id, input } = this;
    switch (request.type) {
      case 'load':
        if (!request.inspects) return this.loader.load(request.id, request);
        return this.inspect(request.id, this.session.viewOf(request.inspects));
      case 'history':
        return this.loader.go(request.action);
      case 'resize':
        this.settings = {
          ...this.settings,
          width: request.width,
          height: request.height,
          deviceScale: request.deviceScale,
        };
        shim.post(Op.Resize, id, this.deviceSize());
        // Only a frame gives the memory of the old size back.
        return void (this.isInSight || this.nextFrame());
      case 'visible':
        this.isInSight = request.visible;
        return this.showOrHide();
      case 'evaluate':
        this.evaluations.set(request.id, false);
        // In a block, `let` and `const` last for one evaluation, as they do in `eval`.
        return shim.post(
          Op.Evaluate,
          id,
          [request.id, Channel.Value, Channel.Exception],
          Buffer.from(`{${request.source}\n}`, 'utf16le'),
        );
      case 'message':
        for (const buffer of request.shared ?? []) lend(shim, id, buffer);
        return shim.post(Op.Deliver, id, [Channel.Message], request.bytes);
      case 'focus':
        return shim.call(id, request.focused ? 'ulViewFocus' : 'ulViewUnfocus');
      case 'pointer':
        return input.pointer(request.input);
      case 'wheel':
        return input.wheel(request.input);
      case 'key':
        return input.key(request.input);
      case 'text':
        return this.runtime.setup.major >= 2
          ? shim.post(Op.InsertText, id, [], request.text)
          : input.type(request.text);
      case 'settle':
        return void this.redrawn.then(() => this.nextFrame()).then(() => this.reply(request.id));
    }
  }

  handle(event: ShimEvent): void {
    const { n, a, b } = event;
    switch (event.type) {
      case Ev.Target:
        this.isDrawn = true;
        return void this.session.targets.push({ page: this.page, textureId: n[0], width: n[1], height: n[2] });
      case Ev.Posted:
        return n[0] === Channel.Message ? this.notify({ type: 'message', bytes: a }) : this.takeReport(a);
      case Ev.State:
        return this.takeState(n[0] !== 0, n[1], n[2]);
      case Ev.Title:
        return this.emit('title', `${a}`);
      case Ev.Cursor:
        if (this.cursor !== (this.cursor = cursorKeyword(n[0]))) this.emit('cursor', this.cursor);
        return;
      case Ev.Console:
        return this.takeConsole(n[0], {
          level: CONSOLE_LEVELS[n[1]] ?? 'log',
          text: `${a}`,
          source: this.runtime.files.toAppURL(`${b}`),
          line: n[2],
          column: n[3],
        });
      case Ev.NoScripts:
        return this.endEvaluation(
          n[0],
          fault(
            'no-scripts',
            'The page cannot run scripts, so nothing can be evaluated in it.',
            'Create the view with `scripts: true`.',
          ),
        );
      case Ev.ScriptStopped:
        return this.report(
          fault(
            'endless-script',
            'A script ran too long without returning, and was stopped.',
            'Split its work up, or raise `scriptTimeout`.',
          ),
        );
      case Ev.NewDocument:
        this.notify({ type: 'select', isFocused: false });
        for (const [id, isPromised] of this.evaluations) {
          if (isPromised)
            this.endEvaluation(
              id,
              fault('navigated', 'The page navigated before its evaluation ended.', 'Evaluate again after `load`.'),
            );
        }
    }
    this.loader.handle(event);
  }

  /** Makes the engine draw the view and each of its layers anew, which only a frame at another scale does. */
  invalidate(): void {
    if (!this.isDrawn || !this.settings.accelerated) return;
    const [width, height, scale] = this.deviceSize();
    this.shim.call('renderer', 'ulPurgeMemory');
    // So small a step leaves the layout as it is.
    this.shim.post(Op.Resize, this.id, [width, height, scale * (1 - 2 ** -18)]);
    this.redrawn = this.nextFrame().then(() => {
      this.shim.post(Op.Resize, this.id, this.deviceSize());
      this.order(['restored']);
      if (!this.isInSight) void this.nextFrame();
    });
  }

  emit<Name extends EventName>(name: Name, value: PageEvents[Name]): void {
    this.notify({ type: 'event', name, value } as PageNotice);
  }

  report(problem: Fault): void {
    this.log('error', problem.message);
    this.notify({ type: 'error', fault: problem });
  }

  reply(id: number, problem?: Fault): void {
    if (problem) this.log('error', problem.message);
    this.notify({ type: 'reply', id, fault: problem });
  }

  dispose(): void {
    this.runtime.views.delete(this.id);
    this.loader.dispose();
    // Otherwise the inspected page would keep it, and could never have another.
    const isInspector = [...this.runtime.views.values()].some(({ inspector }) => inspector === this.id);
    if (isInspector) this.run({ type: 'evaluate', id: 0, source: 'InspectorFrontendHost.closeWindow()' });
    this.shim.post(Op.DestroyView, this.id);
  }

  private inspect(request: number, inspected: UltralightView | undefined): void {
    if (!inspected || this.runtime.views.has(inspected.inspector)) {
      return this.reply(request, fault('bad-view', 'That view has an inspector already.', 'Dispose of that first.'));
    }
    if (this.loader.inspect(request, inspected.id)) inspected.inspector = this.id;
  }

  private notify(notice: PageNotice): void {
    if (this.runtime.views.has(this.id)) this.session.notify({ ...notice, page: this.page });
  }

  /** Resolves once a frame with everything posted so far has gone to the sink. */
  private async nextFrame(): Promise<void> {
    const { pump, setup } = this.runtime;
    const wait = FRAME_CAP_MS + 1000 / (setup.options.maxFPS || Infinity);
    this.awaitedFrames++;
    this.showOrHide();
    await new Promise<void>((resolve) => pump.mark(() => setTimeout(() => pump.renderNow(resolve), wait)));
    this.awaitedFrames--;
    this.showOrHide();
  }

  private showOrHide(): void {
    const { setup, pump } = this.runtime;
    if (this.isShown === (this.isShown = this.isInSight || this.awaitedFrames > 0)) return;
    // 1.4 cannot hide a view, but it animates none on a display that is never refreshed.
    if (setup.major >= 2) this.shim.call(this.id, 'ulViewSetVisible', this.isShown);
    else this.shim.call(this.id, 'ulViewSetDisplayId', this.isShown ? 0 : 1);
    pump.wake();
  }

  private log(level: string, text: string): void {
    this.runtime.setup.logFiles?.write('pages', level, `[view ${this.page}] ${text}`);
  }

  private deviceSize(): [width: number, height: number, scale: number] {
    const { width, height, deviceScale } = this.settings;
    return [Math.max(1, Math.round(width * deviceScale)), Math.max(1, Math.round(height * deviceScale)), deviceScale];
  }

  order(order: Order): void {
    this.shim.post(Op.Deliver, this.id, [Channel.Control], messageCodec.encode(['message', order]));
  }

  private endEvaluation(id: number, problem: Fault): void {
    if (this.evaluations.delete(id)) this.reply(id, problem);
  }

  private takeState(focused: boolean, back: number, forward: number): void {
    if (focused !== this.field.focused) this.emit('inputfocus', (this.field = { ...this.field, focused }));
    if (this.history === (this.history = `${back}${forward}`)) return;
    this.notify({ type: 'history', canGoBack: back !== 0, canGoForward: forward !== 0 });
  }

  private takeConsole(origin: number, message: ConsoleMessage): void {
    this.log(message.level, `${message.text}${message.source && ` (${message.source}:${message.line})`}`);
    this.emit('console', message);
    if (
      origin !== FROM_JAVASCRIPT ||
      message.level !== 'error' ||
      (!/^(\w*Error|Unhandled)\b/.test(message.text) && !message.line)
    )
      return;
    const place = message.source && ` (${message.source}:${message.line}:${message.column})`;
    this.report(fault('page-error', `The page threw ${message.text}${place}.`, 'Mend its script.'));
  }

  /** The page can reach the code that sends these, so none is trusted. */
  private takeReport(bytes: Uint8Array): void {
    let report: Report;
    try {
      report = [...(messageCodec.decode(bytes) as [string, Report])[1]];
    } catch {
      return;
    }
    if (report[0] === 'promised') {
      if (this.evaluations.has(report[1])) this.evaluations.set(report[1], true);
    } else if (report[0] === 'value' || report[0] === 'exception') {
      const [kind, id, value] = report;
      if (this.evaluations.delete(id))
        this.notify({ type: 'reply', id, bytes: messageCodec.encode(value), threw: kind === 'exception' });
    } else if (report[0] === 'field') {
      const isNew = this.field.inputMode !== report[1];
      this.field = { ...this.field, inputMode: String(report[1]) };
      if (isNew && this.field.focused) this.emit('inputfocus', this.field);
    } else if (report[0] === 'select') {
      this.notify({ type: 'select', isFocused: report[1] === true });
    } else if (report[0] === 'broken') {
      const what = this.runtime.files.toAppURL(String(report[2]));
      this.report(
        this.loader.refusalOf(what) ??
          fault(
            'resource-failed',
            `The page's ${String(report[1])} ${what} did not load.`,
            'Check its address and content.',
          ),
      );
    } else if (report[0] === 'loaded') {
      if (report[1]) this.report(TOO_DEEP);
      this.loader.finish();
    } else if (report[0] === 'fixed') {
      this.input.pressInstead();
    }
  }
}
