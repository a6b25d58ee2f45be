import { callOf, unquote } from '../css/values.js';
import type { Box } from '../read/box.js';

/** The element that a `url(#id)` names, in the tree of `box`. */
export function referenceOf(box: Box, value: string): Element | null {
  const id = /^url\("[^"]*#([^"]*)"\)/.exec(value)?.[1];
  return id && !unquote(callOf(value)[1]).startsWith('data:')
    ? (box.element.getRootNode() as Document).getElementById(id)
    : null;
}
