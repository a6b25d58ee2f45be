import { WHITE, type Color } from '../css/color.js';
import { Style } from '../css/style.js';
import { split } from '../css/values.js';
import { forEachRule, sheetsOf, type Root } from '../watch/rules.js';
import type { Box } from './box.js';

/** Chromium's colours for selected text on Linux. */
const SELECTION: Color = [51, 103, 209, 1];

const known = new WeakMap<Node, { version: number; selector: string }>();

/** Matches the elements for whose `::selection` a rule sets a colour. */
function selectorOf(root: Root, version: number): string {
  if (known.get(root)?.version !== version) {
    const subjects: string[] = [];
    forEachRule(sheetsOf(root), (rule, selectors) => {
      if (!selectors.includes('::selection') || !/(^|; )(color|background)/.test((rule as CSSStyleRule).style?.cssText))
        return;
      const media = (rule.parentRule as CSSMediaRule | null)?.media?.mediaText;
      if (media && !(root.ownerDocument ?? root).defaultView!.matchMedia(media).matches) return;
      for (const selector of split(selectors, ','))
        if (selector.endsWith('::selection')) subjects.push(selector.slice(0, -11).replace(/(^|[ >+~])$/, '$1*'));
    });
    known.set(root, { version, selector: `:is(${subjects.join()})` });
  }
  return known.get(root)!.selector;
}

export function selectionColors({ element, scope }: Box): [background: Color, text: Color] {
  if (!scope.index.styles('::selection')) return [SELECTION, WHITE];
  const style = new Style(element, '::selection');
  const background = style.color('background-color');
  // An editor that draws its own selection makes this one transparent, which is also the value where no rule applies.
  const isStyled =
    background[3] || element.closest(selectorOf(element.getRootNode() as Root, scope.watcher.sheetVersion));
  return isStyled ? [background, style.color('color')] : [SELECTION, WHITE];
}
