import { Impact } from '../watch/impact.js';
import { forEachUse, noteUse, type Use } from '../watch/variable-users.js';
import { copiedVariables } from '../svg/changes.js';
import type { Scope } from './box.js';
import { DEEP } from './restyler.js';

/** Each selector is tried on every element. With more than these, walking the boxes is cheaper. */
const MAX_SELECTORS = 16;
/** Attributes that can use a custom property. */
const ATTRIBUTES = ['style', 'fill', 'stroke', 'color', 'stop-color', 'stroke-width', 'opacity'];
const INLINE_USERS = ATTRIBUTES.map((name) => `[${name}*="--"]`).join();

/** Restyles what can follow when the custom properties `names` get other values on `top`. */
export function reachOfVariables(
  { index, watcher }: Scope,
  top: Element,
  names: Set<string>,
  restyle: (element: Element, impact: number) => void,
): void {
  if (!index.complete) return restyle(top, Impact.All);
  // No query sees into shadow trees, which inherit too.
  const roots = [top, ...[...watcher.roots].slice(1)];
  const within = (selector: string): Element[] => [
    ...(top.matches(selector) ? [top] : []),
    ...roots.flatMap((root) => [...root.querySelectorAll(selector)]),
  ];
  const inline = new Map<string, [Element, string | null][]>();
  for (const element of within(INLINE_USERS)) {
    for (const name of ATTRIBUTES) {
      const text = element.getAttribute(name) ?? '';
      forEachUse(name === 'style' ? text : `${name}:${text}`, (variable, property) => {
        if (!inline.has(variable)) inline.set(variable, []);
        inline.get(variable)!.push([element, property]);
      });
    }
  }
  const selectors = new Map<string, number>();
  // The set grows by the custom properties that are defined through those in it.
  for (const name of names) {
    const uses = index.variables.of(name);
    if (uses === null) return restyle(top, Impact.All);
    for (const defined of uses?.defines ?? []) names.add(defined);
    for (const [selector, impact] of uses?.impacts ?? [])
      selectors.set(selector, (selectors.get(selector) ?? 0) | impact);
    for (const [element, property] of inline.get(name) ?? []) {
      const use: Use = { impact: 0, defines: names };
      noteUse(use, property);
      restyle(element, property ? use.impact : Impact.All);
    }
  }
  if ([...names].some((name) => copiedVariables.has(name))) selectors.set('use', Impact.All);
  if (selectors.size > MAX_SELECTORS || selectors.has('*'))
    return restyle(
      top,
      [...selectors.values()].reduce((all, impact) => all | impact, DEEP),
    );
  for (const [selector, impact] of selectors) for (const element of within(selector)) restyle(element, impact);
}
