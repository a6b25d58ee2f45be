import { WHITE, type Color } from '../css/color.js';
import { Style } from '../css/style.js';
import { split } from '../css/values.js';
import { forEachRule, sheetsOf, type Root } from '../watch/rules.js';
import type { Box } from './box.js';

/** Chromium's colours for selected text on Linux. */
const SELECTION: Color = [51, 103, 209, 1];

/** They match the elements for whose `::selection` a rule sets any colour, and the text's. */
const known = new WeakMap<Node, { version: number; any: string; text: string }>();

function selectorsOf(root: Root, version: number): { any: string; text: string } {
  if (known.get(root)?.version !== version) {
    const any: string[] = [];
    const text: string[] = [];
    forEachRule(sheetsOf(root), (rule, selectors) => {
      if (!selectors.includes('::selection') || !/(^|; )(color|background)/.test((rule as CSSStyleRule).style?.cssText))
        return;
      const media = (rule.parentRule as CSSMediaRule | null)?.media?.mediaText;
      if (media && !(root.ownerDocument ?? root).defaultView!.matchMedia(media).matches) return;
      for (const selector of split(selectors, ',')) {
        if (!selector.endsWith('::selection')) continue;
        any.push(selector.slice(0, -11).replace(/(^|[ >+~])$/, '$1*'));
        if (/^(?!$|currentcolor|inherit)/i.test((rule as CSSStyleRule).style.color)) text.push(any.at(-1)!);
      }
    });
    known.set(root, { version, any: `:is(${any})`, text: `:is(${text})` });
  }
  return known.get(root)!;
}

export function selectionColors({ element, scope, style: own }: Box): [background: Color, text: Color] {
  if (!scope.index.styles('::selection')) return [SELECTION, WHITE];
  const style = new Style(element, '::selection');
  const background = style.color('background-color');
  // An editor that draws its own selection makes this one transparent, which is also the value where no rule applies.
  const { any, text } = selectorsOf(element.getRootNode() as Root, scope.watcher.sheetVersion);
  if (!background[3] && !element.closest(any)) return [SELECTION, WHITE];
  // Where no rule sets it, Chromium computes the colour of some other element, but draws the text's own.
  return [background, (element.closest(any) && !element.closest(text) ? own : style).color('color')];
}
