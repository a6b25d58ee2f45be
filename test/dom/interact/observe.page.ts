/** Runs in the browser, on the plain page and on the host alike, and says what happens in a document. */

const NAMES = {
  pointer: 'pointerover pointerenter pointermove pointerdown pointerup pointercancel pointerout pointerleave',
  capture: 'gotpointercapture lostpointercapture',
  mouse: 'mouseover mouseenter mousemove mousedown mouseup mouseout mouseleave',
  stroke: 'pointermove pointerup mousemove mouseup',
  click: 'click auxclick dblclick contextmenu',
  wheel: 'wheel',
  touch: 'touchstart touchend touchcancel',
  key: 'keydown keypress keyup',
  focus: 'focusin focusout',
  edit: 'beforeinput compositionstart compositionupdate compositionend copy cut paste',
  form: 'input change submit reset invalid cancel close',
  drag: 'dragstart dragenter dragleave drop dragend',
};
export type EventGroup = keyof typeof NAMES;

const FIELDS = 'clientX clientY button buttons pointerType key keyCode inputType data deltaX deltaY'.split(' ');
const FLAGS = 'shiftKey ctrlKey altKey bubbles'.split(' ');

const nameOf = (node) => node && (node.id || node.nodeName);

function describe(event) {
  const parts = [event.type, nameOf(event.composedPath()[0])];
  // A click made by a key or a label has no position worth comparing.
  const fields = event.type === 'click' && !event.detail ? [] : FIELDS.filter((field) => (event[field] ?? '') !== '');
  // Chromium gives no true position with a cancel or a capture, and no buttons with a drag that automation drives.
  const unreliable =
    event.dataTransfer && event.clientX ? /buttons/ : /cancel|capture/.test(event.type) ? /client/ : /^$/;
  parts.push(...fields.filter((field) => !unreliable.test(field)).map((field) => `${field}=${event[field]}`));
  if (/^mouse(down|up)|click/.test(event.type)) parts.push(`detail=${event.detail}`);
  if (event.relatedTarget) parts.push(`related=${nameOf(event.relatedTarget)}`);
  if (event.touches) parts.push(`touches=${event.touches.length}`);
  return [...parts, ...FLAGS.filter((flag) => event[flag])].join(' ');
}

function* elementsIn(root) {
  for (const element of root.querySelectorAll('*')) {
    yield element;
    const inner = element.shadowRoot ?? element.contentDocument;
    if (inner && element.localName !== 'holopane-popup') yield* elementsIn(inner);
  }
}

function stateOf(element) {
  const { backgroundColor, width, height } = getComputedStyle(element);
  const state = [backgroundColor, width, height];
  if (element.matches(':focus')) state.push(`focus ${element.selectionStart}-${element.selectionEnd}`);
  if (element.scrollLeft || element.scrollTop) state.push(`scroll ${element.scrollLeft},${element.scrollTop}`);
  if (element.matches('input,textarea')) state.push(`value ${element.value}`);
  if (element.matches('select')) state.push(`picked ${[...element.selectedOptions].map(({ index }) => index)}`);
  if (element.matches('output,[contenteditable]')) state.push(element.innerHTML.replace(/ holopane-\w+=""/g, ''));
  return [
    ...state,
    ...[':checked', '[open]', ':popover-open', ':focus-visible'].filter((s) => element.matches(s)),
  ].join(' ');
}

let log: string[] = [];
const pageDocument = (): Document => (window as any).view?.document ?? document;

export function listen(groups: EventGroup[]) {
  log = [];
  const root = pageDocument();
  const documents = [root, ...[...elementsIn(root)].flatMap((element) => element.contentDocument ?? [])];
  for (const type of groups.flatMap((group) => NAMES[group].split(' '))) {
    for (const each of documents) each.addEventListener(type, (event) => log.push(describe(event)), true);
  }
}

function snapshot() {
  const root = pageDocument();
  const watched = [...elementsIn(root)].filter((element) => element.matches('html,[id],input,select,textarea,output'));
  return {
    selection: `${root.getSelection()}`,
    hash: root.location.hash,
    elements: watched.map((element) => `${nameOf(element)}: ${stateOf(element)}`),
  };
}

/** Steps frames until nothing changes any more, and returns the state with the events since the last call. */
export async function settle() {
  for (let last = '', same = 0; same < 3;) {
    await new Promise(requestAnimationFrame);
    (window as any).step?.();
    const now = JSON.stringify([snapshot(), log.length]);
    same = now === last ? same + 1 : 0;
    last = now;
  }
  return { events: log.splice(0), ...snapshot() };
}

/** A point in the first match, as shares of its size or, from 1 up and below 0, in px from an edge. */
export function pointIn(selector: string, x: number, y: number) {
  const element = [...elementsIn(pageDocument())].find((each) => each.matches(selector));
  if (!element) throw new Error(`Nothing matches ${selector}.`);
  const box = element.getBoundingClientRect();
  const frame = element.ownerDocument === pageDocument() ? null : element.ownerDocument.defaultView.frameElement;
  const origin = frame?.getBoundingClientRect() ?? { x: 0, y: 0 };
  const along = (start, size, at) => Math.round(start + (at < 0 ? size + at : at < 1 ? size * at : at));
  return [along(origin.x + box.x, box.width, x), along(origin.y + box.y, box.height, y)];
}
