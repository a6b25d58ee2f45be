/**
 * Some changes to a page leave no mutation record and fire no event: style sheet edits, new shadow roots, canvas
 * drawing, script animations, loaded fonts, scrolling. We learn of them by wrapping the built-ins of the page's own window.
 */

export interface HookListener {
  sheetsChanged(): void;
  /** `adoptedStyleSheets` was read, so its array may be edited in place from now on. */
  adoptedSheetsExposed(root: Document | ShadowRoot): void;
  shadowAttached(root: ShadowRoot): void;
  canvasDrawn(canvas: HTMLCanvasElement): void;
  animationsChanged(): void;
  fontsChanged(): void;
  scrollRequested(): void;
  stateChanged(element: Element | null): void;
}

type Realm = Record<string, { prototype: object } | undefined>;
type After<Self> = (self: Self, result: never, args: unknown[]) => void;

const listeners = new WeakMap<object, { current: HookListener | null }>();

/** Runs `after` behind each call of the named methods and setters. A proxy keeps their name and length. */
function wrap<Self>(prototype: object | undefined, names: string, after: After<Self>): void {
  for (const name of names.split(' ')) {
    const descriptor = prototype && Object.getOwnPropertyDescriptor(prototype, name);
    const slot = descriptor?.set ? 'set' : 'value';
    if (typeof descriptor?.[slot] !== 'function') continue;
    descriptor[slot] = new Proxy(descriptor[slot], {
      apply(original, self, args) {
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
function reportingEdits(style: CSSStyleDeclaration, edited: () => void): CSSStyleDeclaration {
  return new Proxy(style, {
    get(target, key) {
      const value = Reflect.get(target, key);
      if (typeof value !== 'function' || key === 'constructor') return value;
      return (...args: unknown[]) => {
        if (key === 'setProperty' || key === 'removeProperty') edited();
        return value.apply(target, args);
      };
    },
    set(target, key, value) {
      edited();
      return Reflect.set(target, key, value);
    },
  });
}

const DRAW_2D = 'clearRect fillRect strokeRect fill stroke fillText strokeText drawImage putImageData reset';
const DRAW_GL =
  'clear drawArrays drawElements drawArraysInstanced drawElementsInstanced drawRangeElements blitFramebuffer';

function install(realm: Realm, to: { current: HookListener | null }): void {
  const of = (name: string): object | undefined => realm[name]?.prototype;
  const sheets = (): void => to.current?.sheetsChanged();
  wrap(of('CSSStyleSheet'), 'insertRule deleteRule addRule removeRule replaceSync', sheets);
  wrap(of('CSSStyleSheet'), 'replace', (_, done: Promise<unknown>) => {
    sheets();
    done.then(sheets, () => {});
  });
  for (const name of ['StyleSheet', 'HTMLStyleElement']) wrap(of(name), 'disabled', sheets);
  wrap(of('MediaList'), 'mediaText appendMedium deleteMedium', sheets);
  wrap(of('CSSKeyframesRule'), 'appendRule deleteRule', sheets);
  const standIns = new WeakMap<CSSStyleDeclaration, CSSStyleDeclaration>();
  for (const name of ['CSSGroupingRule', 'CSSStyleRule', 'CSSKeyframeRule', 'CSSNestedDeclarations']) {
    wrap(of(name), 'insertRule deleteRule selectorText style', sheets);
    wrapGetter(of(name), 'style', (style: CSSStyleDeclaration) => {
      if (!standIns.has(style)) standIns.set(style, reportingEdits(style, sheets));
      return standIns.get(style)!;
    });
  }
  for (const name of ['Document', 'ShadowRoot']) {
    wrap(of(name), 'adoptedStyleSheets', sheets);
    wrapGetter(of(name), 'adoptedStyleSheets', (list, root: Document | ShadowRoot) => {
      to.current?.adoptedSheetsExposed(root);
      return list;
    });
  }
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
  wrap(of('Animation'), 'play pause reverse finish cancel currentTime startTime playbackRate effect', animations);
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
  wrap(of('CustomElementRegistry'), 'define', anyState);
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
