/** HTML drag and drop, within one view. */
import type { Drag } from '../events/context.js';
import { typeText } from '../text/editing.js';
import { fireAt, type PointerSample } from '../events/dispatch.js';
import { elementAt, pointInDocument, type Point } from '../events/hit-test.js';
import { isEditable, isTextField } from '../../realm/control-kinds.js';
import { selectInField } from '../text/select-in-field.js';
import { pressText, selectInDocument } from '../text/select-text.js';
import { closest, styleOf, windowOf } from '../../realm/flat-tree.js';
import { createPopup, type Popup } from './popup.js';

const STYLES = '[popover] { border: 0; background: none; overflow: visible; opacity: 0.7; pointer-events: none }';
/** The picture under the pointer shows no more elements than this, as each costs a copy of its whole style. */
const MOST_COPIED = 100;
/** A resting drag repeats `dragover` this often. */
const REPEAT_MS = 50;

/** A copy that looks like `element` anywhere, and runs none of the page's code. */
function lookalike(element: Element, budget: { left: number }): Element {
  const isPicture = element.localName === 'img' || element.namespaceURI !== 'http://www.w3.org/1999/xhtml';
  const copy = (isPicture ? element.cloneNode() : element.ownerDocument.createElement('div')) as HTMLElement;
  for (const name of copy.getAttributeNames()) if (name.startsWith('on')) copy.removeAttribute(name);
  const style = styleOf(element);
  for (const property of style) copy.style.setProperty(property, style.getPropertyValue(property));
  Object.assign(copy.style, { pointerEvents: 'none', animation: 'none', transition: 'none' });
  for (const child of element.childNodes) {
    if (child.nodeType === Node.TEXT_NODE) copy.append(child.nodeValue!);
    else if (child.nodeType === Node.ELEMENT_NODE && child.nodeName !== 'script' && budget.left-- > 0) {
      copy.append(lookalike(child as Element, budget));
    }
  }
  return copy;
}

function showPicture(source: Element, image: Element): Popup {
  const popup = createPopup(source, STYLES);
  const copy = (image.isConnected ? lookalike(image, { left: MOST_COPIED }) : image.cloneNode()) as HTMLElement;
  Object.assign(copy.style, { position: 'relative', inset: 'auto', margin: '0', transform: 'none' });
  popup.box.append(copy);
  return popup;
}

/** A constructed `DataTransfer` ignores its effects and its image, so they become plain properties. */
function createTransfer(source: HTMLElement, setDragImage: DataTransfer['setDragImage']): DataTransfer {
  const transfer = new (windowOf(source).DataTransfer)();
  for (const [name, value] of Object.entries({ effectAllowed: 'uninitialized', dropEffect: 'none', setDragImage })) {
    Object.defineProperty(transfer, name, { value, writable: true });
  }
  const address = (source as HTMLAnchorElement).href ?? (source as HTMLImageElement).currentSrc;
  if (address) for (const type of ['text/plain', 'text/uri-list']) transfer.setData(type, address);
  return transfer;
}

/** The effects that `effectAllowed` permits, the default one first. */
const effectsOf = (allowed: string): string[] =>
  /^(all|uninitialized)$/.test(allowed)
    ? ['copy', 'move', 'link']
    : ['move', 'copy', 'link'].filter((effect) => allowed.toLowerCase().includes(effect));

/** Fires `dragstart`, and returns the drag unless the page refuses it. */
export function startDragAndDrop(
  document: Document,
  source: HTMLElement,
  pointer: PointerSample,
  start: Point,
): Drag | undefined {
  const box = source.getBoundingClientRect();
  const grabbed = pointInDocument(source.ownerDocument, start);
  let picture = { image: source as Element, x: grabbed.x - box.x, y: grabbed.y - box.y };
  const dataTransfer = createTransfer(source, (image, x, y) => (picture = { image, x, y }));
  let started: Event | undefined;
  windowOf(source).addEventListener('dragstart', (event) => (started = event), { capture: true, once: true });
  if (!fireAt(source, 'dragstart', { ...pointer, x: start.x, y: start.y }, { dataTransfer })) return undefined;
  // Browser automation waits for ever for the system's drag after a `dragstart` that it finds uncancelled.
  started?.preventDefault();

  const popup = showPicture(source, picture.image);
  const effects = effectsOf(dataTransfer.effectAllowed);
  let over: Element | null = null;
  let effect = 'none';
  let editor: HTMLElement | undefined;
  let dueMs = 0;
  const send = (target: Element, type: string, dropEffect: string, relatedTarget?: Element | null): boolean =>
    fireAt(target, type, pointer, { dataTransfer: Object.assign(dataTransfer, { dropEffect }), relatedTarget });

  const move = (): void => {
    const { x, y } = pointInDocument(source.ownerDocument, pointer);
    popup.box.style.inset = '0 auto auto 0';
    popup.box.style.transform = `translate(${Math.round(x - picture.x)}px, ${Math.round(y - picture.y)}px)`;
    send(source, 'drag', 'none');
    const [left, target] = [over, elementAt(document, pointer)];
    over = target;
    if (target !== left) {
      if (target) send(target, 'dragenter', effects[0] ?? 'none', left);
      if (left) send(left, 'dragleave', 'none', target);
    }
    const accepted = !!target && !send(target, 'dragover', effects[0] ?? 'none');
    editor =
      isEditable(target) && dataTransfer.getData('text/plain')
        ? closest(target, 'input,textarea,[contenteditable]')
        : undefined;
    effect = (accepted || editor) && effects.includes(dataTransfer.dropEffect) ? dataTransfer.dropEffect : 'none';
  };
  return {
    exclusive: true,
    move,
    tick(timeMs) {
      if (dueMs && timeMs >= dueMs) move();
      if (timeMs >= dueMs) dueMs = timeMs + REPEAT_MS;
    },
    end(cancelled) {
      popup.close();
      if (cancelled) effect = 'none';
      if (over && effect === 'none') send(over, 'dragleave', 'none');
      else if (over && send(over, 'drop', effect) && editor) {
        editor.focus();
        pressText(over, pointer, isTextField(over) ? selectInField(over, 1, false) : selectInDocument(over, 1, false));
        typeText(editor, dataTransfer.getData('text/plain'), 'insertFromDrop');
      }
      send(source, 'dragend', effect);
    },
  };
}
