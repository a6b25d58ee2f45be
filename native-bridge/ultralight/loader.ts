/** Follows a view's navigations, and says how each ended. */
import { type Fault, fault, type HistoryAction, type Load, toFault } from '../../src/remote/protocol.js';
import { withDoctype } from '../../src/files/decode-text.js';
import { allowsURL } from '../network/allow-list.js';
import type { Network } from '../network/network.js';
import type { Order } from '../page/channels.js';
import type { FileService } from './file-service.js';
import { INSPECTOR, pathOf } from './files.js';
import { nextId } from './ids.js';
import type { Pump } from './pump.js';
import { type ShimEvent, Ev, Op } from './records.js';
import type { Setup } from './setup.js';
import type { Shim } from './shim.js';

const HISTORY_CALLS = { back: 'ulViewGoBack', forward: 'ulViewGoForward', reload: 'ulViewReload', stop: 'ulViewStop' };
/** As many as the engine's history holds. */
const KEPT_DOCUMENTS = 100;
const SCHEMES = /^(https?|file|about):/;

/** One that the engine has begun, for the app or for the page. */
interface Navigation {
  url: string;
  committed: boolean;
  /** Ours, which can say when the page has loaded. */
  hasScript?: boolean;
  hasEnded?: boolean;
  fault?: Fault;
}

export interface LoaderRuntime {
  readonly setup: Setup;
  readonly shim: Shim;
  readonly pump: Pump;
  readonly files: FileService;
  readonly network: Network;
}

interface LoadingView {
  readonly id: number;
  readonly settings: { userAgent?: string };
  order(order: Order): void;
  emit(name: 'load', value: { url: string }): void;
  report(problem: Fault): void;
  reply(id: number, problem?: Fault): void;
}

export class Loader {
  /** HTML strings by path. As files in the root they resolve relative links, and have a place in the history. */
  readonly documents = new Map<string, string>();
  /** The file of the main page. */
  path: string | undefined;
  private navigation: Navigation | undefined;
  /** The app's load. Until it has `started`, events are about an earlier one. */
  private awaited: { id: number; started: boolean } | undefined;
  private timeout: NodeJS.Timeout | undefined;

  constructor(
    private readonly runtime: LoaderRuntime,
    private readonly view: LoadingView,
    private readonly timeLimit = 30_000,
  ) {}

  get isLoading(): boolean {
    return this.awaited !== undefined || this.navigation !== undefined;
  }

  load(id: number, source: Load): void {
    const { shim, setup, network } = this.runtime;
    let url: string;
    try {
      url = source.html === undefined ? setup.root.paths.urlOf(source.url ?? '') : this.addDocument(source.html);
      // A page chooses the address that it is loaded from again, and must not widen the root by that.
      if (!source.isRecovery) setup.root.admit(url);
    } catch (error) {
      return this.view.reply(
        id,
        fault('bad-url', `"${source.url}" is not a URL: ${toFault(error).message}.`, 'Check it.'),
      );
    }
    if (!SCHEMES.test(url)) {
      return this.view.reply(
        id,
        fault('bad-url', `${url} cannot be loaded.`, 'Give a path, an http, https or file URL, or `html`.'),
      );
    }
    if (source.headers && !/^https?:/.test(url)) {
      const cause = `${this.nameOf(url)} has no server that could take headers, a referrer or a body.`;
      return this.view.reply(id, fault('bad-option', cause, 'Give an http or https URL, or use postMessage.'));
    }
    this.abandon();
    const { userAgent } = this.view.settings;
    if (userAgent && /^https?:/.test(url)) network.identities.claim(this, new URL(url), userAgent);
    if (source.headers) network.amendments.add(this, new URL(url), { headers: source.headers, body: source.bytes });
    this.runtime.files.refresh();
    this.follow(id, url, () => shim.call(this.view.id, 'ulViewLoadURL', this.runtime.files.toUltralightURL(url)));
  }

  /** Shows the inspector of the view with the id `inspected`, and says whether it can. */
  inspect(id: number, inspected: number): boolean {
    const { shim, setup } = this.runtime;
    if (!setup.inspector) {
      const remedy = 'Copy the `inspector` folder of the full SDK beside its `bin` and `resources`.';
      this.view.reply(id, fault('no-inspector', "This SDK lacks the inspector's files.", remedy));
      return false;
    }
    this.abandon();
    this.follow(id, `file://${INSPECTOR}Main.html`, () => shim.post(Op.Inspect, inspected, [this.view.id]));
    return true;
  }

  go(action: HistoryAction): void {
    if (action === 'stop') {
      this.abandon();
      this.navigation = undefined;
    }
    if (action === 'reload') this.runtime.files.refresh();
    this.runtime.shim.call(this.view.id, HISTORY_CALLS[action]);
  }

  /** The main page's file could not be served, for this reason. */
  refuse(reason: Fault): void {
    if (this.navigation) this.navigation.fault = reason;
  }

  handle({ type, n, a, b }: ShimEvent): void {
    const { navigation } = this;
    const url = this.runtime.files.toAppURL(`${a}`);
    if (type === Ev.LoadBegun) return this.begin(url);
    if (!navigation) return;
    if (type === Ev.Parsed || type === Ev.NewDocument) {
      navigation.committed = true;
      if (type === Ev.Parsed) navigation.url = url;
      else navigation.hasScript = true;
    } else if (type === Ev.LoadFailed) {
      navigation.fault ??= this.describe(url, `${b}`, n[0], n[1] !== 0);
    } else {
      navigation.hasEnded = true;
      // The engine ends a load without waiting for module scripts, and for what they load.
      if (navigation.hasScript && !navigation.fault) this.view.order(['await-load']);
      else this.finish();
    }
  }

  /** The page has had its `load` event. */
  finish(): void {
    const { navigation } = this;
    if (!navigation?.hasEnded) return;
    // A page that leaves while it loads ends one navigation and begins the next at once.
    this.runtime.pump.mark(() => this.navigation === navigation && this.conclude(navigation));
  }

  /** Why the allow list refuses `url`, if it does. */
  refusalOf(url: string): Fault | undefined {
    const { allows } = this.runtime.setup;
    if (!allows || !/^https?:/.test(url) || !URL.canParse(url) || allowsURL(allows, url)) return undefined;
    const { origin } = new URL(url);
    return fault(
      'not-allowed',
      `${url} was not loaded, since ${origin} is not on the allow list.`,
      'Add it with `allow`.',
    );
  }

  dispose(): void {
    this.runtime.network.identities.withdraw(this);
    this.runtime.network.amendments.withdraw(this);
    clearTimeout(this.timeout);
    this.awaited = this.navigation = undefined;
  }

  /** Follows the navigation to `url` that `start` posts. */
  private follow(id: number, url: string, start: () => void): void {
    const { shim, pump } = this.runtime;
    const awaited = { id, started: false };
    this.awaited = awaited;
    // A change of the fragment alone keeps the page, and commits nothing.
    const mayStay = url.includes('#');
    // The last events of a page that is still loading come now, and are not taken for the new one's.
    if (!mayStay || this.navigation) shim.call(this.view.id, 'ulViewStop');
    pump.mark(() => {
      awaited.started = true;
      this.begin(url, mayStay);
    });
    start();
    shim.post(Op.AwaitLoad, this.view.id);
  }

  private addDocument(html: string): string {
    const path = `/.holopane-${nextId()}.html`;
    this.documents.set(path, withDoctype(html));
    if (this.documents.size > KEPT_DOCUMENTS) this.documents.delete(this.documents.keys().next().value!);
    return `file://${path}`;
  }

  private begin(url: string, committed = false): void {
    const navigation: Navigation = (this.navigation = { url, committed });
    this.path = pathOf(url);
    clearTimeout(this.timeout);
    // No limit is Infinity here, and null once it has crossed a socket. A timer can wait for neither.
    if (!(this.timeLimit && this.timeLimit < 2 ** 31)) return;
    this.timeout = setTimeout(() => {
      if (this.navigation !== navigation || this.awaited?.started === false) return;
      const remedy = 'Check its server and what it loads, or raise `loadTimeout`.';
      navigation.fault = fault(
        'load-timeout',
        `${this.nameOf(url)} did not finish loading in ${this.timeLimit} ms.`,
        remedy,
      );
      this.runtime.shim.call(this.view.id, 'ulViewStop');
      this.conclude(navigation);
    }, this.timeLimit).unref();
  }

  private conclude({ url, committed, fault: failure }: Navigation): void {
    const { awaited } = this;
    this.navigation = undefined;
    clearTimeout(this.timeout);
    if (awaited?.started === false) return;
    this.awaited = undefined;
    if (this.runtime.network.amendments.withdraw(this)) {
      const cause = `${url} was shown without a request, so its headers and body were not sent.`;
      failure ??= fault('load-failed', cause, 'Add a query to the address, so that it is not found in the cache.');
    }
    if (!committed) {
      failure ??= fault(
        'load-failed',
        `${url} gave no page to show.`,
        'Check that it is no download, and where it redirects to.',
      );
    }
    if (!failure) this.view.emit('load', { url: this.nameOf(url) });
    if (awaited) this.view.reply(awaited.id, failure);
    else if (failure) this.view.report(failure);
  }

  private abandon(): void {
    this.runtime.network.amendments.withdraw(this);
    const reason = fault('load-cancelled', 'The load was stopped, or replaced by a later one.', 'Await the later one.');
    if (this.awaited) this.view.reply(this.awaited.id, reason);
    this.awaited = undefined;
  }

  private nameOf(url: string): string {
    return this.documents.has(pathOf(url) ?? '') ? 'about:blank' : this.runtime.setup.root.paths.toAppURL(url);
  }

  private describe(url: string, description: string, code: number, isStatus: boolean): Fault {
    if (url.startsWith('file:')) {
      const cause = `The file ${pathOf(url)} was not found (404) in the root folder or among the virtual files.`;
      return fault('load-failed', cause, 'Check the path and `root`, or register the file.');
    }
    if (isStatus) return fault('load-failed', `${url} gave HTTP status ${code}.`, 'Check the address.');
    const reason = this.runtime.network.failureOf(url) ?? description;
    return (
      this.refusalOf(url) ??
      fault('load-failed', `${url} did not load: ${reason}.`, 'Check the address, its server and any proxy.')
    );
  }
}
