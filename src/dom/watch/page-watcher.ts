import { createObserver } from '../realm/page-observer.js';
import { hookWindow, type HookListener } from './hidden-changes.js';
import type { Root } from './rules.js';
import { SheetEdits } from './sheet-edits.js';
import { ForeignSheets } from './foreign-sheets.js';

const OBSERVED: MutationObserverInit = {
  subtree: true,
  childList: true,
  characterData: true,
  attributes: true,
  attributeOldValue: true,
};
const STATE_EVENTS = ['focusin', 'focusout', 'input', 'change', 'toggle', 'beforetoggle', 'close', 'invalid', 'reset'];
const RESOURCE_EVENTS = [
  'load',
  'error',
  'loadeddata',
  'loadedmetadata',
  'seeked',
  'emptied',
  'play',
  'pause',
  'contentvisibilityautostatechange',
];
/** A page that is not painted for long would pile up records. Past this many, reading it anew is cheaper. */
const MAX_RECORDS = 20_000;

const watchers = new Map<Document, PageWatcher>();

const isSheetOwner = (node: Node | null): boolean => /^(style|link)$/.test((node as Element | null)?.localName ?? '');

function holdsSheet(nodes: NodeList): boolean {
  for (const node of nodes as NodeListOf<Element>) {
    if (isSheetOwner(node) || (node.firstElementChild && node.querySelector('style,link'))) return true;
  }
  return false;
}

/** Collects what has changed in one document since the painter last asked. */
export class PageWatcher implements HookListener {
  /** The document and its shadow roots, closed ones too. */
  readonly roots = new Set<Root>();
  /** Grows with every change to a style sheet. */
  sheetVersion = 0;
  readonly sheetEdits = new SheetEdits();
  readonly foreignSheets = new ForeignSheets(() => {
    this.sheetVersion++;
    this.changed = this.everything = true;
  });
  fontVersion = 0;
  /** Whether anything below has changed. The painter resets it, with the rest, in `clear`. */
  changed = true;
  /** Something changed that could touch any element. */
  everything = false;
  animations = false;
  /** A script, or a change of focus, may have scrolled any box. */
  scrolled = false;
  /** Another element may match `:target`. */
  fragmentChanged = false;
  records: MutationRecord[] = [];
  /** Elements whose pseudo-classes may have changed. */
  readonly states = new Set<Element>();
  /** Elements whose children or resource changed without a record. */
  readonly contents = new Set<Element>();
  readonly canvases = new Set<HTMLCanvasElement>();
  /** Links whose style sheet did not load. One from another origin cannot be read even so. */
  readonly failedLinks = new WeakSet<Node>();
  /** When each element last entered the top layer. */
  readonly shownAt = new WeakMap<Element, number>();

  private readonly shadowRoots = new WeakMap<Element, ShadowRoot>();
  private readonly observer: MutationObserver;
  private readonly stop = new AbortController();
  private readonly unhook: () => void;
  /** Roots whose array of adopted sheets has been handed out. */
  private readonly exposed = new Set<Root>();
  private shown = 0;
  /** Held, or Chromium would drop it and make it again for our listeners, without the page's hooked prototype. */
  private readonly fontSet: FontFaceSet;

  constructor(readonly document: Document) {
    const window = document.defaultView!;
    const { signal } = this.stop;
    this.observer = createObserver(document, (records) => this.add(records));
    this.unhook = hookWindow(window, this);
    this.watchRoot(document);
    // `hashchange` comes a task late, but not every browser has `navigation`.
    const { navigation } = window as Partial<Window>;
    navigation?.addEventListener('navigate', (event) => event.hashChange && this.onFragment(), { signal });
    window.addEventListener('hashchange', this.onFragment, { signal });
    this.fontSet = document.fonts;
    for (const type of ['loadingdone', 'loadingerror']) {
      this.fontSet.addEventListener(type, () => this.fontsChanged(), { signal });
    }
  }

  shadowRootOf(element: Element): ShadowRoot | null {
    const root = element.shadowRoot ?? this.shadowRoots.get(element) ?? null;
    // A declarative root, or one made in another window, did not pass through our hook.
    if (root && !this.roots.has(root)) this.watchRoot(root);
    return root;
  }

  /** Takes in the changes of the current task, which observers would only report after it. */
  poll(): void {
    const records = this.observer.takeRecords();
    if (records.length) this.add(records);
    this.pollSheets();
  }

  /** The part of `poll` that `pollPages` leaves. It makes no garbage when nothing has changed. */
  pollSheets(): void {
    if (!this.exposed.size) return;
    for (const root of this.exposed) if (this.sheetEdits.hasOtherSheets(root)) this.sheetListChanged(root);
    this.exposed.clear();
  }

  /** Makes a change of our own, which is not to be reported. */
  unseen(change: () => void): void {
    this.poll();
    change();
    this.observer.takeRecords();
  }

  clear(): void {
    this.changed = this.everything = this.animations = this.scrolled = this.fragmentChanged = false;
    this.records = [];
    this.sheetEdits.take();
    this.states.clear();
    this.contents.clear();
    this.canvases.clear();
  }

  styleTouched(part: CSSRule | CSSStyleSheet): void {
    this.sheetVersion++;
    this.changed = true;
    this.sheetEdits.touch(part);
  }

  sheetListChanged(root: Root): void {
    this.sheetVersion++;
    this.changed = true;
    this.sheetEdits.listChanged(root);
  }

  elementDefined(name: string): void {
    const selector = `${CSS.escape(name)},[is=${CSS.escape(name)}]`;
    for (const root of this.roots) for (const element of root.querySelectorAll(selector)) this.stateChanged(element);
  }

  adoptedSheetsExposed(root: Root): void {
    if (this.roots.has(root)) this.exposed.add(root);
  }

  shadowAttached(root: ShadowRoot): void {
    this.shadowRoots.set(root.host, root);
    this.watchRoot(root);
    this.contentChanged(root.host);
  }

  contentChanged(element: Element): void {
    this.contents.add(element);
    this.changed = true;
  }

  canvasDrawn(canvas: HTMLCanvasElement): void {
    if (!canvas.isConnected) return;
    this.canvases.add(canvas);
    this.changed = true;
  }

  animationsChanged(): void {
    this.changed = this.animations = true;
  }

  scrollRequested(): void {
    this.changed = this.scrolled = true;
  }

  fontsChanged(): void {
    this.fontVersion++;
    this.changed = this.everything = true;
  }

  stateChanged(element: Element | null): void {
    this.changed = this.scrolled = true;
    if (!element) {
      // It may be the media of a rule.
      this.sheetVersion++;
      return void (this.everything = true);
    }
    this.states.add(element);
    if (!element.matches('dialog,[popover]')) return;
    if (!element.matches(':modal,:popover-open')) this.shownAt.delete(element);
    else if (!this.shownAt.has(element)) this.shownAt.set(element, ++this.shown);
  }

  dispose(): void {
    this.observer.disconnect();
    this.stop.abort();
    this.unhook();
    this.clear();
    this.roots.clear();
    watchers.delete(this.document);
    // The documents of nested frames go with their parent's.
    for (const [document, watcher] of watchers) if (!document.defaultView) watcher.dispose();
  }

  private watchRoot(root: Root): void {
    if (root !== this.document) this.sheetVersion++;
    this.roots.add(root);
    this.sheetEdits.watch(root);
    this.observer.observe(root, OBSERVED);
    this.listen(root);
  }

  /** Safe to repeat, as is needed after `document.open()`, which drops every listener. */
  listen(root: Root): void {
    const options = { capture: true, signal: this.stop.signal };
    for (const type of STATE_EVENTS) root.addEventListener(type, this.onState, options);
    for (const type of RESOURCE_EVENTS) root.addEventListener(type, this.onResource, options);
  }

  private readonly onState = (event: Event): void => {
    const target = event.target as Element;
    if (target.nodeType === Node.ELEMENT_NODE) this.stateChanged(target);
  };

  private readonly onFragment = (): void => {
    this.changed = this.scrolled = this.fragmentChanged = true;
  };

  private readonly onResource = (event: Event): void => {
    const target = event.target as Element;
    if (isSheetOwner(target)) {
      const failed = event.type === 'error' && target.localName === 'link';
      this.failedLinks[failed ? 'add' : 'delete'](target);
      // What a `<style>` has waited for can only be an import.
      if (target.localName === 'link' ? target.matches('[rel~=stylesheet i]') : /@import/i.test(target.textContent))
        this.sheetReplaced(target);
    } else if (target.nodeType === Node.ELEMENT_NODE) this.contents.add(target);
    this.changed = true;
  };

  /** The sheet of `owner` may differ in ways that comparing its rules would not show. */
  private sheetReplaced(owner: Node): void {
    const { sheet } = owner as HTMLStyleElement;
    this.everything = true;
    this.sheetListChanged(owner.getRootNode() as Root);
    if (sheet) this.sheetEdits.touch(sheet);
  }

  private add(records: MutationRecord[]): void {
    this.changed = true;
    for (const record of records) {
      const { target, type } = record;
      if (type === 'attributes') {
        if (isSheetOwner(target) && !record.attributeName!.startsWith('data-')) this.sheetReplaced(target);
      } else if (
        isSheetOwner(type === 'characterData' ? target.parentNode : target) ||
        holdsSheet(record.addedNodes) ||
        holdsSheet(record.removedNodes)
      ) {
        // A target that has left its root since is in a later record, of its removal.
        this.sheetListChanged(target.getRootNode() as Root);
      }
      if (this.records.length < MAX_RECORDS) this.records.push(record);
      else this.everything = true;
    }
    if (this.roots.size > 1 && records.some((record) => record.removedNodes.length)) this.forgetDetachedRoots();
  }

  private forgetDetachedRoots(): void {
    for (const root of this.roots) {
      if (root.isConnected) continue;
      this.roots.delete(root);
      this.sheetEdits.forget(root);
    }
  }
}

const pollOne = (watcher: PageWatcher): void => watcher.poll();

/** Takes in the current task's mutations of all pages. Call it before asking any of them for changes. */
export function pollPages(): void {
  // One observer of the host's for all pages would be cheaper, but give their new nodes the host's prototypes.
  watchers.forEach(pollOne);
}

/** The watcher of `document`. Call it before the page's first script, so that no change escapes. */
export function watchPage(document: Document): PageWatcher {
  let watcher = watchers.get(document);
  if (watcher) watcher.listen(document);
  else watchers.set(document, (watcher = new PageWatcher(document)));
  return watcher;
}
