/** Whether a control still has the browser's own look. */
import type { Style } from '../css/style.js';
import type { Box } from './box.js';

export function isDark(style: Style): boolean {
  const scheme = style.get('color-scheme');
  return scheme.includes('dark') && (!scheme.includes('light') || matchMedia('(prefers-color-scheme: dark)').matches);
}

/** A page that sets any of these takes the native look from a button, field or bar. Nothing reports that it has. */
const DEVOLVING = [
  'background-color',
  'background-image',
  'border-width',
  'border-style',
  'border-color',
  'border-radius',
];
const pristine = new Map<string, string>();

export function hasNativeLook({ element, style, scope }: Box): boolean {
  if (style.get('appearance') === 'none' || !/^(input|textarea|select|button|progress|meter)$/.test(element.localName))
    return false;
  const type = element.localName === 'input' ? (element as HTMLInputElement).type : '';
  if (/checkbox|radio|range/.test(type)) return true;
  const disabled = element.matches(':disabled');
  const multiple = element.localName === 'select' && element.matches('[multiple],[size]');
  const scheme = isDark(style) ? 'dark' : 'light';
  const key = [element.localName, type, disabled, multiple, scheme].join();
  if (!pristine.has(key)) {
    const twin = scope.scratch.open(scope.watcher).createElement(element.localName);
    twin.setAttribute('type', type);
    twin.toggleAttribute('disabled', disabled);
    twin.toggleAttribute('multiple', multiple);
    twin.style.colorScheme = scheme;
    twin.style.color = style.get('color');
    const read = (): string => DEVOLVING.map((name) => getComputedStyle(twin).getPropertyValue(name)).join();
    const values = scope.scratch.layOut(twin, read);
    // Without a border, its colour is that of the text, and no sign of anything.
    if (/progress|meter/.test(key)) return values === DEVOLVING.map((name) => style.get(name)).join();
    pristine.set(key, values);
  }
  const actual = DEVOLVING.map((name) => style.get(name)).join();
  // A pressed button's border is inset, by the browser's own rule.
  return [actual, actual.replace('inset', 'outset')].includes(pristine.get(key)!);
}
