import type { PageBridge } from '../../src/messages/page-bridge.js';
import type { Order, Report } from './channels.js';

/** Tells the host what the engine's API does not. Returns the function that sends an evaluation's result. */
export function installControl(
  host: PageBridge<object, Order, Report>,
  nameKey: (key: string, code: string) => void,
): (id: number, value: unknown, threw: boolean) => void {
  const INPUT_MODES: Record<string, string> = {
    number: 'decimal',
    tel: 'tel',
    email: 'email',
    url: 'url',
    search: 'search',
  };

  /** Whether a finger on `element` would scroll something. */
  function pans(element: Element | null): boolean {
    if (element?.matches('input[type=range]')) return false;
    for (; element; element = element.parentElement) {
      const { touchAction, overflowX, overflowY } = getComputedStyle(element);
      const overflows = element.scrollHeight > element.clientHeight || element.scrollWidth > element.clientWidth;
      if (touchAction === 'none') return false;
      if (overflows && /auto|scroll/.test(overflowX + overflowY)) return true;
    }
    const page = document.scrollingElement;
    return !!page && (page.scrollHeight > innerHeight || page.scrollWidth > innerWidth);
  }

  function send(kind: 'value' | 'exception', id: number, value: unknown): void {
    try {
      host.postMessage([kind, id, value]);
    } catch (error) {
      if ((error as Error).name !== 'DataCloneError') return host.postMessage(['exception', id, error]);
      // A script may end on a node or a function without meaning to return it, so that is no error.
      let plain: unknown;
      try {
        const isError = kind === 'exception' && typeof value === 'object';
        const { name, message } = value as Error;
        plain = isError ? Object.assign(new Error(message), { name }) : JSON.parse(JSON.stringify(value));
      } catch {
        plain = undefined;
      }
      host.postMessage([kind, id, plain]);
    }
  }

  function isTooDeep(): boolean {
    let depth = 1;
    for (let element: Element | null = document.documentElement; element && depth <= 512;) {
      let next: Element | null = element.firstElementChild;
      if (next) depth++;
      for (; !next && element; element = element.parentElement) {
        next = element.nextElementSibling;
        if (!next) depth--;
      }
      element = next;
    }
    return depth > 512;
  }

  const { fetch } = globalThis;
  function evict(path: string): void {
    const request = new AbortController();
    const url = `file://${path.replace(/[%?#]/g, encodeURIComponent)}`;
    fetch(url, { cache: 'reload', signal: request.signal }).catch(() => {});
    request.abort();
  }

  // A synchronous request for a file goes straight to the disk, past the root folder and the virtual files.
  const { open } = XMLHttpRequest.prototype;
  XMLHttpRequest.prototype.open = function (...args: [method: string, url: string | URL, async?: boolean]) {
    if (
      args.length > 2 &&
      !args[2] &&
      location.protocol === 'file:' &&
      new URL(args[1], document.baseURI).protocol === 'file:'
    ) {
      throw new DOMException('A file cannot be read synchronously. Use fetch().', 'NetworkError');
    }
    Reflect.apply(open, this, args);
  };

  function reportLoad(): void {
    if (document.readyState === 'complete') host.postMessage(['loaded', isTooDeep()]);
    else setTimeout(reportLoad, 4);
  }

  host.onmessage = ({ data: order }) => {
    switch (order[0]) {
      case 'key':
        return nameKey(order[1], order[2]);
      case 'touch':
        return pans(document.elementFromPoint(order[1], order[2])) || host.postMessage(['fixed']);
      case 'await-load':
        return reportLoad();
      case 'evict':
        return order[1].forEach(evict);
      case 'restored':
        // What a canvas held was on the GPU alone, and browsers tell a page so with this event.
        for (const canvas of document.querySelectorAll('canvas')) canvas.dispatchEvent(new Event('contextrestored'));
    }
  };

  let select: Element | undefined;
  // An element that is taken out of the page loses the focus with no event.
  const removal = new MutationObserver(() => select?.isConnected || followSelect());
  function followSelect(focused?: Element): void {
    if (select === (select = focused)) return;
    removal.disconnect();
    if (select)
      for (const tree of [document, select.getRootNode()]) removal.observe(tree, { childList: true, subtree: true });
    host.postMessage(['select', !!select]);
  }

  addEventListener(
    'focusin',
    (event) => {
      const field = event.composedPath()[0] as HTMLInputElement;
      host.postMessage(['field', field.getAttribute?.('inputmode') || INPUT_MODES[field.type] || 'text']);
      followSelect(field.localName === 'select' ? field : undefined);
    },
    true,
  );
  addEventListener('focusout', () => followSelect(), true);

  addEventListener(
    'error',
    ({ target }) => {
      if (!(target instanceof Element)) return;
      const { currentSrc, src, href, localName } = target as HTMLImageElement & HTMLLinkElement;
      const url = currentSrc || src || href;
      if (typeof url === 'string' && url)
        host.postMessage(['broken', localName === 'img' ? 'image' : localName, url.slice(0, 500)]);
    },
    true,
  );

  const reportedFonts = new WeakSet<FontFace>();
  const reportFonts = (): void =>
    document.fonts.forEach((face) => {
      if (face.status !== 'error' || reportedFonts.has(face)) return;
      reportedFonts.add(face);
      host.postMessage(['broken', 'font', face.family]);
    });
  // WebKit's font set raises no `loadingerror`, so it is checked once loading is over.
  addEventListener('load', () => void document.fonts.ready.then(reportFonts));

  return (id, value, threw) => {
    if (threw || typeof (value as Promise<unknown> | undefined)?.then !== 'function') {
      return send(threw ? 'exception' : 'value', id, value);
    }
    host.postMessage(['promised', id]);
    (value as Promise<unknown>).then(
      (result) => send('value', id, result),
      (error) => send('exception', id, error),
    );
  };
}
