/**
 * Some changes to a page leave no mutation record and fire no event: style sheet edits, new shadow roots, canvas
 * drawing, script animations, loaded fonts, scrolling. We learn of them by wrapping the built-ins of the page's own window.
 */

import type { Root } from './rules.js';

export interface HookListener {
  /** Called before a rule or a sheet changes or goes, and after it has changed or come. */
  styleTouched(part: CSSRule | CSSStyleSheet): void;
  sheetListChanged(root: Root): void;
  elementDefined(name: string): void;
  /** `adoptedStyleSheets` was read, so its array may be edited in place from now on. */
  adoptedSheetsExposed(root: Root): void;
  shadowAttached(root: ShadowRoot): void;
  canvasDrawn(canvas: HTMLCanvasElement): void;
  animationsChanged(): void;
  fontsChanged(): void;
  scrollRequested(): void;
  stateChanged(element: Element | null): void;
}

type Realm = Record<string, { prototype: object } | undefined>;
type Slot = { current: HookListener | null };
type After<Self> = (self: Self, result: never, args: unknown[]) => void;

const listeners = new WeakMap<object, Slot>();

/** Runs `after` behind each call of the named methods and setters, and `before` ahead of it. A proxy keeps their name and length. */
function wrap<Self>(
  prototype: object | undefined,
  names: string,
  after: After<Self>,
  before?: (self: Self, args: unknown[]) => void,
): void {
  for (const name of names.split(' ')) {
    const descriptor = prototype && Object.getOwnPropertyDescriptor(prototype, name);
    const slot = descriptor?.set ? 'set' : 'value';
    if (typeof descriptor?.[slot] !== 'function') continue;
    descriptor[slot] = new Proxy(descriptor[slot], {
      apply(original, self, args) {
        before?.(self, args);
        const result = Reflect.apply(original, self, args);
        after(self, result as never, args);
        return result;
      },
    });
    Object.defineProperty(prototype, name, descriptor);
  }
}

function wrapGetter<Self, Value>(
  prototype: object | undefined,
  name: string,
  map: (value: Value, self: Self) => Value,
): void {
  const descriptor = prototype && Object.getOwnPropertyDescriptor(prototype, name);
  const get = descriptor?.get;
  if (!get) return;
  descriptor.get = function (this: Self) {
    return map(get.call(this), this);
  };
  Object.defineProperty(prototype, name, descriptor);
}

/** A rule's declarations have no setters to wrap in Chromium, so the page gets a stand-in that reports edits. */
export function reportingEdits(style: CSSStyleDeclaration, touch: () => void): CSSStyleDeclaration {
  const edit = <Result>(change: () => Result): Result => {
    touch();
    const result = change();
    touch();
    return result;
  };
  return new Proxy(style, {
    get(target, key) {
      const value = Reflect.get(target, key);
      if (typeof value !== 'function' || key === 'constructor') return value;
      const edits = key === 'setProperty' || key === 'removeProperty';
      return (...args: unknown[]) => (edits ? edit(() => value.apply(target, args)) : value.apply(target, args));
    },
    set: (target, key, value) => edit(() => Reflect.set(target, key, value)),
  });
}

export const ANIMATION_CONTROLS = 'play pause reverse finish cancel currentTime startTime playbackRate effect';
export const DRAW_2D = 'clearRect fillRect strokeRect fill stroke fillText strokeText drawImage putImageData reset';
const DRAW_GL =
  'clear drawArrays drawElements drawArraysInstanced drawElementsInstanced drawRangeElements blitFramebuffer';

function hookStyles(realm: Realm, to: Slot): void {
  const of = (name: string): object | undefined => realm[name]?.prototype;
  const touch = (part?: CSSRule | CSSStyleSheet | null): void => void (part && to.current?.styleTouched(part));
  const around = (name: string, members: string): void => wrap(of(name), members, touch, touch);
  for (const name of ['CSSStyleSheet', 'CSSGroupingRule', 'CSSStyleRule']) {
    wrap(of(name), 'insertRule', (self: CSSStyleSheet, at: number) => touch(self.cssRules[at]));
    wrap(
      of(name),
      'deleteRule removeRule',
      () => {},
      (self: CSSStyleSheet, [at = 0]) => touch(self.cssRules[at as number]),
    );
  }
  around('CSSStyleSheet', 'addRule replaceSync');
  const replaced = (sheet: CSSStyleSheet, done: Promise<unknown>): void => {
    touch(sheet);
    done.then(
      () => touch(sheet),
      () => {},
    );
  };
  wrap(of('CSSStyleSheet'), 'replace', replaced, touch);
  around('StyleSheet', 'disabled');
  wrap(of('HTMLStyleElement'), 'disabled', ({ sheet }: HTMLStyleElement) => touch(sheet));
  // A list of media does not know whose it is.
  wrap(of('MediaList'), 'mediaText appendMedium deleteMedium', () => to.current?.stateChanged(null));
  around('CSSKeyframesRule', 'appendRule deleteRule');
  const standIns = new WeakMap<CSSStyleDeclaration, CSSStyleDeclaration>();
  for (const name of ['CSSStyleRule', 'CSSKeyframeRule', 'CSSNestedDeclarations']) {
    around(name, 'selectorText style');
    wrapGetter(of(name), 'style', (style: CSSStyleDeclaration, rule: CSSRule) => {
      if (!standIns.has(style))
        standIns.set(
          style,
          reportingEdits(style, () => touch(rule)),
        );
      return standIns.get(style)!;
    });
  }
  for (const name of ['Document', 'ShadowRoot']) {
    wrap(of(name), 'adoptedStyleSheets', (root: Root) => to.current?.sheetListChanged(root));
    wrapGetter(of(name), 'adoptedStyleSheets', (list, root: Root) => {
      to.current?.adoptedSheetsExposed(root);
      return list;
    });
  }
}

function install(realm: Realm, to: Slot): void {
  const of = (name: string): object | undefined => realm[name]?.prototype;
  hookStyles(realm, to);
  wrap(of('Element'), 'attachShadow', (_, root: ShadowRoot) => to.current?.shadowAttached(root));

  const drawn = (context: { canvas: HTMLCanvasElement }): void => to.current?.canvasDrawn(context.canvas);
  wrap(of('CanvasRenderingContext2D'), DRAW_2D, drawn);
  wrap(of('ImageBitmapRenderingContext'), 'transferFromImageBitmap', drawn);
  for (const name of ['WebGLRenderingContext', 'WebGL2RenderingContext']) wrap(of(name), DRAW_GL, drawn);
  const canvas = of('HTMLCanvasElement') as HTMLCanvasElement;
  canvas.getContext = new Proxy(canvas.getContext, {
    apply(original, self: HTMLCanvasElement, [type, options]) {
      if (type === 'webgpu') unobservableCanvases.add(self);
      // We copy a canvas later than the browser would, so its picture has to stay.
      const kept = /webgl/.test(type) ? { ...options, preserveDrawingBuffer: true } : options;
      return Reflect.apply(original, self, [type, kept]);
    },
  });
  wrap(canvas, 'transferControlToOffscreen', (self: HTMLCanvasElement) => void unobservableCanvases.add(self));

  const animations = (): void => to.current?.animationsChanged();
  wrap(of('Element'), 'animate', animations);
  wrap(of('Animation'), ANIMATION_CONTROLS, animations);
  wrap(of('AnimationEffect'), 'updateTiming', animations);
  wrap(of('KeyframeEffect'), 'setKeyframes', animations);

  const scrolling = 'scrollTop scrollLeft scroll scrollTo scrollBy scrollIntoView scrollIntoViewIfNeeded';
  wrap(of('Element'), scrolling, () => to.current?.scrollRequested());
  wrap(of('FontFaceSet'), 'add delete clear', () => to.current?.fontsChanged());
  const state = (element: Element): void => to.current?.stateChanged(element);
  wrap(of('HTMLElement'), 'showPopover hidePopover togglePopover focus blur', state);
  wrap(of('HTMLDialogElement'), 'showModal', state);
  for (const name of ['Input', 'TextArea', 'Select']) wrap(of(`HTML${name}Element`), 'setCustomValidity', state);
  const anyState = (): void => to.current?.stateChanged(null);
  wrap(of('CustomElementRegistry'), 'define', (_, __, [name]) => to.current?.elementDefined(`${name}`));
  wrap(of('CustomStateSet'), 'add delete clear', anyState);
  wrap(of('HTMLSlotElement'), 'assign', anyState);
}

/** Canvases whose drawing we cannot see, and so copy in every frame. */
export const unobservableCanvases = new WeakSet<HTMLCanvasElement>();

/** Sends a window's hidden changes to `listener`, in place of any earlier one. Returns the function that stops it. */
export function hookWindow(window: Window, listener: HookListener): () => void {
  const realm = window as unknown as Realm;
  // A frame's `window` outlives its documents, but each new realm has new built-ins.
  const key = realm.Element!;
  let slot = listeners.get(key);
  if (!slot) {
    listeners.set(key, (slot = { current: null }));
    install(realm, slot);
  }
  slot.current = listener;
  return () => {
    if (slot.current === listener) slot.current = null;
  };
}
