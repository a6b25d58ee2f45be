/** A box in the top layer, beyond the reach of the page's styles. It is in the page only while it is open. */
import { POPUP_TAG } from '../../host/prepare-page.js';
import { closest, styleOf, windowOf } from '../../realm/flat-tree.js';
import { clamp } from '../../../base/math.js';

const BASE_STYLES = `
[popover] {
  position: fixed; inset: auto; margin: 0; padding: 0; box-sizing: border-box; overflow: auto;
  border: 1px solid #767676; background: Canvas; color: CanvasText; font: 13px system-ui, sans-serif;
  overscroll-behavior: contain; user-select: none; cursor: default;
}
.chosen { background: #1967d2 !important; color: #fff !important }
.off { opacity: 0.45 }`;

export interface Popup {
  box: HTMLElement;
  /** Appends a div to `parent`. */
  add(parent: Element, className: string, text?: string): HTMLElement;
  /** Puts the box under its owner, or above if there is more room, and keeps it inside the view. */
  place(): void;
  close(): void;
}

export function createPopup(owner: Element, styles: string): Popup {
  const document = owner.ownerDocument;
  const page = windowOf(owner);
  const host = document.createElement(POPUP_TAG);
  host.style.cssText = 'all: initial !important; display: contents !important';
  const root = host.attachShadow({ mode: 'open' });
  // A constructed sheet is allowed under any content security policy.
  const sheet = new page.CSSStyleSheet();
  sheet.replaceSync(BASE_STYLES + styles);
  root.adoptedStyleSheets = [sheet];

  const add: Popup['add'] = (parent, className, text = '') =>
    parent.appendChild(Object.assign(document.createElement('div'), { className, textContent: text }));
  const box = root.appendChild(Object.assign(document.createElement('div'), { popover: 'manual' }));
  box.style.colorScheme = styleOf(owner).colorScheme;
  // Outside a modal dialog it would be inert.
  const modal = closest(owner, 'dialog:modal');
  (modal?.ownerDocument === document ? modal : document.documentElement).append(host);
  box.showPopover();

  return {
    box,
    add,
    place() {
      const { left, right, top, bottom } = owner.getBoundingClientRect();
      const { innerWidth, innerHeight } = page;
      Object.assign(box.style, { left: '0', top: '0', maxWidth: `${innerWidth}px` });
      const height = Math.min(box.offsetHeight, innerHeight);
      const below = bottom + height <= innerHeight || innerHeight - bottom >= top;
      const x = styleOf(owner).direction === 'rtl' ? right - box.offsetWidth : left;
      if (height < box.offsetHeight) box.style.maxHeight = `${height}px`;
      box.style.left = `${Math.round(clamp(x, 0, innerWidth - box.offsetWidth))}px`;
      box.style.top = `${Math.round(clamp(below ? bottom : top - height, 0, innerHeight - height))}px`;
    },
    close: () => host.remove(),
  };
}

/** Scrolls `item`'s parent, and nothing else, until `item` shows. */
export function reveal(item: HTMLElement | undefined): void {
  const list = item?.parentElement;
  if (!list) return;
  list.scrollTop = clamp(list.scrollTop, item.offsetTop + item.offsetHeight - list.clientHeight, item.offsetTop);
}
