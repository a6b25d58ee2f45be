import type { Style } from '../css/style.js';

const TEXT =
  'font-family font-size font-weight font-style font-stretch font-variant font-feature-settings font-variation-settings font-kerning text-rendering line-height letter-spacing word-spacing text-transform white-space text-align text-indent direction unicode-bidi writing-mode text-orientation word-break overflow-wrap tab-size -webkit-locale'.split(
    ' ',
  );
const BOX =
  'display vertical-align float clear margin padding border-width overflow order align-self justify-self grid-area'.split(
    ' ',
  );
const CONTAINER =
  'flex-flow justify-content align-items align-content justify-items gap grid-template-columns grid-template-rows grid-template-areas grid-auto-flow'.split(
    ' ',
  );

function copy(ghost: HTMLElement, style: Style, names: string[]): void {
  for (const name of names) ghost.style.setProperty(name, style.live(name));
}

/** An element of the scratch document that lays text out as `style` does. */
export function textGhost(scratch: Document, style: Style): HTMLElement {
  const ghost = scratch.createElement('span');
  copy(ghost, style, TEXT);
  return ghost;
}

/** The same, with the margins and the inner layout of the box. */
export function boxGhost(scratch: Document, style: Style, hasItems: boolean): HTMLElement {
  const ghost = textGhost(scratch, style);
  copy(ghost, style, hasItems ? [...BOX, ...CONTAINER] : [...BOX, 'align-content']);
  ghost.style.cssText += ';border-style:solid;flex:none;scrollbar-width:none;list-style:none';
  return ghost;
}
