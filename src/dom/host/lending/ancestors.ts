/** Copies of a lent element's ancestors, which make no boxes, keep descendant selectors and inherited values working. */
import type { Loan } from './loans.js';

const ANCESTOR = 'holopane-ancestor';
const LENT = 'holopane-lent';
const NOT_COPIED = /^(on|inert$|aria-hidden$|popover$)/;

/** Where the host put the element, or how it hid it, does not matter in a view. */
const PLACEMENT = `
  :root,:root>body{display:block;position:static;margin:0;border:0;background:none;zoom:1;}
  :root{padding:0;}:root>body{padding:0;width:auto;height:auto;min-width:0;min-height:0;}
  [${ANCESTOR}]{display:contents;}[${ANCESTOR}]::before,[${ANCESTOR}]::after{content:none;}
  [${LENT}]{position:relative;inset:auto;margin:0;transform:none;translate:none;visibility:visible;}`;

function copyAttribute(from: Element, to: Element, name: string): void {
  if (NOT_COPIED.test(name)) return;
  const attribute = from.getAttributeNode(name);
  if (!attribute) to.removeAttribute(name);
  // A Content-Security-Policy may refuse the attribute, but never the property.
  else if (name === 'style') (to as HTMLElement).style.cssText = attribute.value;
  else to.setAttributeNode(attribute.cloneNode() as Attr);
}

/** Builds the copies in the view, where they follow their originals' attributes. Returns the innermost. */
export function copyAncestors(loan: Loan, home: Document): Element {
  const { element, document: page, hooks } = loan;
  const copies = new Map<Node, Element>([
    [home.documentElement, page.documentElement],
    [home.body, page.body],
  ]);
  const between: Element[] = [];
  for (let up = element.parentElement; up && !up.contains(home.body); up = up.parentElement) between.unshift(up);
  let parent: Element = page.body;
  for (const ancestor of between) {
    // By its namespace, so that it does not become a second instance of a custom element.
    copies.set(
      ancestor,
      (parent = parent.appendChild(page.createElementNS(ancestor.namespaceURI, ancestor.localName))),
    );
    parent.toggleAttribute(ANCESTOR);
  }
  const observer = new MutationObserver((records) => {
    for (const { target, attributeName } of records)
      copyAttribute(target as Element, copies.get(target)!, attributeName!);
  });
  for (const [original, copy] of copies as Map<Element, Element>) {
    loan.ancestors.add(copy);
    observer.observe(original, { attributes: true });
    for (const name of original.getAttributeNames()) copyAttribute(original, copy, name);
  }
  const placement = new loan.window.CSSStyleSheet();
  placement.replaceSync(`@layer{${PLACEMENT.replaceAll(';', '!important;')}}`);
  page.adoptedStyleSheets = [placement];
  element.toggleAttribute(LENT, true);
  hooks.defer(() => {
    observer.disconnect();
    element.removeAttribute(LENT);
  });
  return parent;
}
