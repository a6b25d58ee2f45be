import { Style } from '../../../src/dom/css/style.js';
import { watchPage } from '../../../src/dom/watch/page-watcher.js';
import { StyleIndex } from '../../../src/dom/watch/style-index.js';

/** Where a style that trusts the census differs from the browser's, and the share of values that it had to read. */
export function audit(names: string[], doc = document) {
  // These have failed to load, before the watcher could hear of it.
  for (const link of doc.querySelectorAll('link[href^=http]')) link.remove();
  const index = new StyleIndex(watchPage(doc));
  index.build(() => false);
  const wrong = new Set<string>();
  const counts = { asked: 0, read: 0 };
  const check = (element: Element, pseudo: string | undefined, parent: Style | null) => {
    const style = new Style(element, pseudo, parent, index.declaredFor(element, !!pseudo));
    const { live } = style;
    const computed = getComputedStyle(element, pseudo);
    style.live = (name) => (counts.read++, live.call(style, name));
    for (const name of names) {
      counts.asked++;
      const [ours, theirs] = [style.get(name), computed.getPropertyValue(name)];
      const isUnset = (value: string) => /^(|none|auto|normal)$/.test(value);
      if (ours !== theirs && theirs && !(isUnset(ours) && isUnset(theirs)))
        wrong.add(`${element.localName}.${element.className}${pseudo ?? ''} ${name}: ${ours} for ${theirs}`);
    }
    return style;
  };
  const visit = (element: Element, parent: Style | null) => {
    const style = check(element, undefined, parent);
    for (const pseudo of ['::before', '::after'])
      if (!/^(none|normal|)$/.test(getComputedStyle(element, pseudo).content)) check(element, pseudo, style);
    if (element.matches('svg,select,math,object,video')) return;
    for (const child of element.children) visit(child, element.localName === 'details' ? null : style);
  };
  for (const animation of doc.getAnimations()) animation.cancel();
  visit(doc.documentElement, null);
  return { wrong: [...wrong].slice(0, 20), readShare: counts.read / counts.asked };
}
