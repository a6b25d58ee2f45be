/** Lends an element of the host page to a view, with the host's styles and listeners. */
import { HolopaneError } from '../../base/errors.js';
import { SheetMirror, mirrorShadowSheets } from './element-sheets.js';
import type { HostedDocument } from './hosted-document.js';

/** Events that frameworks listen for on an ancestor. Pointer and key events would reach the app's camera controls. */
const DELEGATED = ['click', 'dblclick', 'input', 'change', 'submit', 'reset'];

const lent = new WeakSet<Element>();

function copyAttributes(from: Element, to: Element): void {
  for (const name of to.getAttributeNames()) if (!from.hasAttribute(name)) to.removeAttribute(name);
  for (const attribute of from.attributes) {
    if (
      /^(on|inert$|aria-hidden$|popover$)/.test(attribute.name) ||
      to.getAttribute(attribute.name) === attribute.value
    )
      continue;
    to.setAttributeNode(attribute.cloneNode() as Attr);
  }
}

/**
 * The element itself moves, so its listeners and its state come along. Copies of its ancestors, which make no boxes,
 * keep descendant selectors and inherited values working.
 */
export class ElementLoan {
  constructor(private readonly element: HTMLElement) {
    if (element?.nodeType !== Node.ELEMENT_NODE || element.contains(document.body)) {
      throw new HolopaneError(
        'bad-option',
        '`element` is not an element inside <body>.',
        'Pass the element that holds your UI.',
      );
    }
  }

  /** Writes the document, and gives the element back when that document goes. */
  moveInto(hosted: HostedDocument): void {
    const { element } = this;
    const { document: page, window, signal } = hosted;
    if (lent.has(element)) {
      throw new HolopaneError(
        'element-in-use',
        'The element is already in another view.',
        'Attach that view to both meshes.',
      );
    }
    const home = element.isConnected ? element.ownerDocument : document;
    const root = element.getRootNode();
    const ancestors: Element[] = [];
    for (let up = element.parentElement; up && !up.contains(home.body); up = up.parentElement) ancestors.unshift(up);
    page.write(`${home.compatMode === 'CSS1Compat' ? '<!doctype html>' : ''}<body>`);

    const copies = new Map<Element, Element>([
      [home.documentElement, page.documentElement],
      [home.body, page.body],
    ]);
    let parent: Element = page.body;
    let path = ':root>body';
    let rules = `:root,${path}{display:block;position:static;margin:0;border:0;padding:0;background:none;zoom:1;}`;
    rules += `${path}{width:auto;height:auto;min-width:0;min-height:0;}`;
    for (const ancestor of ancestors) {
      copies.set(ancestor, (parent = parent.appendChild(page.createElement(ancestor.localName))));
      path += '>:first-child';
      rules += `${path}{display:contents;}${path}::before,${path}::after{content:none;}`;
    }
    // Where the host put the element, or how it hid it, does not matter in a view.
    rules += `${path}>:first-child{position:relative;inset:auto;margin:0;transform:none;translate:none;visibility:visible;}`;
    const placement = new window.CSSStyleSheet();
    placement.replaceSync(`@layer{${rules.replaceAll(';', '!important;')}}`);

    const sync = (): void => copies.forEach((copy, original) => copyAttributes(original, copy));
    const observer = new MutationObserver(sync);
    for (const original of copies.keys()) observer.observe(original, { attributes: true });
    sync();
    const sheets = new SheetMirror(root instanceof ShadowRoot ? [home, root] : [home], window, placement);
    hosted.onTick = () => sheets.update();

    const marker = home.createComment('');
    element.before(marker);
    const restoreShadowSheets = mirrorShadowSheets(element, window, () => parent.append(element));
    lent.add(element);
    for (const type of DELEGATED) page.addEventListener(type, (event) => this.forward(event, marker), { signal });
    signal.addEventListener('abort', () => {
      observer.disconnect();
      lent.delete(element);
      // Unless the app has put it somewhere else in the meantime.
      if (element.ownerDocument === page) {
        if (marker.parentNode && element.isConnected) marker.before(element);
        else home.adoptNode(element);
      }
      marker.remove();
      restoreShadowSheets();
    });
    page.close();
  }

  /** Lets the event go on from the place that the element left. */
  private forward(event: Event, marker: Comment): void {
    const { target } = event;
    if (!marker.parentNode || !this.element.contains(target as Node)) return;
    const copy = new (event.constructor as typeof Event)(event.type, event);
    Object.defineProperty(copy, 'target', { value: target });
    if (event.defaultPrevented) copy.preventDefault();
    if (!marker.dispatchEvent(copy)) event.preventDefault();
  }
}
