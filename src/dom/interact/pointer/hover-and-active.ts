/** Makes `:hover` and `:active` follow our pointers, in style sheets and in the page's own queries. */
import type { InputMarks } from '../../realm/input-marks.js';
import type { Hooks } from '../../realm/hooks.js';
import { rewriteSelector, stateAttribute, type PointerState } from './state-selectors.js';
import type { PageWindow } from '../../realm/flat-tree.js';
import { watcherOf } from '../../watch/shadow-roots.js';

const STATES: PointerState[] = ['hover', 'active'];
const MENTIONS_STATE = /(:|holopane-)(hover|active)/;

export class PointerStates {
  /** Only elements that match one of these get the attribute, so that hovering elsewhere restyles nothing. */
  #candidates = { hover: new Set<string>(), active: new Set<string>() };
  #elements = { hover: new Set<Element>(), active: new Set<Element>() };
  #marked = { hover: new Set<Element>(), active: new Set<Element>() };
  #sheetVersions = new WeakMap<Document, number>();
  /** The version at which each sheet was last rewritten. */
  #rewritten = new WeakMap<CSSStyleSheet, number>();
  #marks: InputMarks;

  constructor(marks: InputMarks) {
    this.#marks = marks;
  }

  attach(page: PageWindow, hooks: Hooks): void {
    this.#rewriteSheets(page.document);
    for (const { prototype } of [page.Element, page.Document, page.DocumentFragment]) {
      hooks.wrap(prototype, 'matches closest querySelector querySelectorAll', (_node, args, native) => {
        if (typeof args[0] !== 'string' || !/:(hover|active)/.test(args[0])) return native(...args);
        const { text } = this.#rewrite(args[0]);
        this.#mark();
        return native(text);
      });
    }
  }

  /** Whether a style sheet of `document` has changed since it was rewritten. */
  isStale(document: Document): boolean {
    return this.#sheetVersions.get(document) !== watcherOf(document).sheetVersion;
  }

  /** Sets the elements that are in each state, ancestors included. */
  set(hovered: Element[], active: Element[]): void {
    // A label passes both states on to its control.
    const withControls = (elements: Element[]): Set<Element> =>
      new Set(elements.flatMap((element) => [element, (element as HTMLLabelElement).control ?? element]));
    const before = this.#elements;
    const now = (this.#elements = { hover: withControls(hovered), active: withControls(active) });
    for (const document of new Set([...hovered, ...active].map((element) => element.ownerDocument))) {
      if (document.defaultView) this.#rewriteSheets(document);
    }
    this.#mark();
    const differs = (state: PointerState): boolean =>
      before[state].size !== now[state].size || [...now[state]].some((element) => !before[state].has(element));
    if (STATES.some(differs)) this.#marks.setPointerState(now.hover, now.active);
  }

  #mark(): void {
    for (const state of STATES) {
      const name = stateAttribute(state);
      const selector = `:is(${[...this.#candidates[state]].join()})`;
      // The host's `matches` is not wrapped.
      const wanted = new Set([...this.#elements[state]].filter((at) => Element.prototype.matches.call(at, selector)));
      const stale = [...this.#marked[state]].filter((element) => !wanted.has(element));
      // The page may have cloned a marked element.
      for (const root of new Set(stale.map((element) => element.getRootNode() as ParentNode))) {
        stale.push(...root.querySelectorAll(`[${name}]`));
      }
      for (const element of [...stale, ...wanted]) {
        const on = wanted.has(element);
        if (element.hasAttribute(name) === on) continue;
        element.toggleAttribute(name, on);
        if (element.hasAttribute('part')) element.part.toggle(name, on);
      }
      this.#marked[state] = wanted;
    }
  }

  #rewrite(selector: string, parentSubjects?: string): ReturnType<typeof rewriteSelector> {
    const rewritten = rewriteSelector(selector, parentSubjects);
    for (const [state, candidate] of rewritten.candidates) this.#candidates[state].add(candidate);
    return rewritten;
  }

  #rewriteSheets(document: Document): void {
    const watcher = watcherOf(document);
    watcher.poll();
    if (!this.isStale(document)) return;
    const sheets = [...watcher.roots].flatMap((root) => [...root.styleSheets, ...root.adoptedStyleSheets]);
    for (const sheet of sheets) {
      if (this.#rewritten.get(sheet) === watcher.sheetEdits.versionOf(sheet)) continue;
      this.#rewriteSheet(sheet);
      this.#rewritten.set(sheet, watcher.sheetEdits.versionOf(sheet));
    }
    watcher.poll();
    this.#sheetVersions.set(document, watcher.sheetVersion);
  }

  #rewriteSheet(sheet: CSSStyleSheet): void {
    let rules: CSSRuleList;
    try {
      rules = sheet.cssRules;
    } catch {
      // Hover styles stay off if this cannot be fetched.
      return void import('./cross-origin-sheet.js').then(
        ({ askForAccess }) => askForAccess(sheet),
        () => {},
      );
    }
    this.#rewriteRules(rules);
  }

  #rewriteRules(rules: CSSRuleList, parentSubjects?: string): void {
    for (const rule of rules as Iterable<CSSStyleRule & Partial<CSSImportRule>>) {
      const { selectorText, cssRules, styleSheet } = rule;
      let subjects = parentSubjects;
      if (selectorText && (cssRules?.length || MENTIONS_STATE.test(selectorText))) {
        const rewritten = this.#rewrite(selectorText, parentSubjects);
        if (rewritten.text !== selectorText) rule.selectorText = rewritten.text;
        subjects = rewritten.subjects;
      }
      if (styleSheet) this.#rewriteSheet(styleSheet);
      else if (cssRules?.length) this.#rewriteRules(cssRules, subjects);
    }
  }
}
