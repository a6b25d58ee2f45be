import { LIMITS, tooDeep, tooManyElements } from '../../base/limits.js';
import { loadControlCode, NEEDS_CONTROL_CODE } from '../realm/control-code.js';
import { createObserver } from '../realm/page-observer.js';
import type { PageWatcher } from '../watch/page-watcher.js';

const CHANGES = { childList: true, characterData: true, subtree: true };

/**
 * Holds a page to the element and depth limits as it grows, at a cost that follows what was added. Mutation records
 * come before the browser's next layout, which a tree that is deep enough would crash.
 */
export class GrowthGuard {
  private readonly observer: MutationObserver;
  private isDisposed = false;
  /** Never below the true count. Removals are only accounted for by a recount. */
  private count = 0;
  /** One has been seen, in this walk that meets every new element anyway. */
  private hasControl = false;

  constructor(
    private readonly document: Document,
    private readonly watcher: PageWatcher,
    private readonly onChange: () => void,
    private readonly onExcess: (error: Error) => void,
  ) {
    this.observer = createObserver(document, (records) => this.check(records));
    // A new shadow root makes no record, and neither does what goes into it until it is observed.
    const { prototype } = document.defaultView!.Element;
    prototype.attachShadow = new Proxy(prototype.attachShadow, {
      apply: (native, element, args) => this.observe(Reflect.apply(native, element, args)),
    });
    this.observe(document);
  }

  check(records = this.observer.takeRecords()): void {
    if (!records.length) return;
    const seen = new Set<Node>();
    try {
      for (const { addedNodes } of records) {
        for (const node of addedNodes)
          if (node.nodeType === Node.ELEMENT_NODE && node.isConnected) this.add(node as Element, seen);
      }
      if (this.count > LIMITS.elements) {
        this.count = 0;
        this.add(this.document, new Set());
        if (this.count > LIMITS.elements) throw tooManyElements();
      }
    } catch (error) {
      return this.onExcess(error as Error);
    }
    if (this.hasControl) void loadControlCode(this.document);
    this.onChange();
  }

  dispose(): void {
    this.isDisposed = true;
    this.observer.disconnect();
  }

  private observe(root: Node): Node {
    if (!this.isDisposed) this.observer.observe(root, CHANGES);
    return root;
  }

  private add(top: ParentNode, seen: Set<Node>): void {
    if (seen.has(top) || this.count > LIMITS.elements) return;
    let depth = 0;
    for (
      let node: Node | null = top;
      node;
      node = node.parentNode ?? (node.nodeType === Node.DOCUMENT_FRAGMENT_NODE ? (node as ShadowRoot).host : null)
    ) {
      if (node.nodeType === Node.ELEMENT_NODE) depth++;
    }
    this.walk(top, depth, seen);
  }

  private walk(node: ParentNode, depth: number, seen: Set<Node>): void {
    if (seen.has(node)) return;
    if (depth > LIMITS.depth) throw tooDeep();
    seen.add(node);
    if (node.nodeType === Node.ELEMENT_NODE) {
      this.count++;
      this.hasControl ||= (node as Element).matches(NEEDS_CONTROL_CODE);
      const root = this.watcher.shadowRootOf(node as Element);
      if (root) this.walk(root, depth, seen);
    } else {
      this.observe(node);
    }
    for (let child = node.firstElementChild; child && this.count <= LIMITS.elements; child = child.nextElementSibling) {
      this.walk(child, depth + 1, seen);
    }
  }
}
