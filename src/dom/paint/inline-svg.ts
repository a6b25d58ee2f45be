import type { Tree } from '../read/box-tree.js';
import type { AddOns, AddOnSource } from './add-ons.js';
import type { SVGPainter } from './svg/svg-painter.js';

export const INLINE_SVG: AddOnSource<SVGPainter> = {
  load: async () => (await import('./svg/svg-painter.js')).SVGPainter,
};

const searched = new WeakSet<Tree>();

/** Fetches the SVG painter as soon as a page has any SVG, seen or not, so that showing one later waits for nothing. */
export function expectSVG(addOns: AddOns, tree: Tree): void {
  const holdsSVG = ({ watcher }: Tree['scopes'][0]): boolean =>
    [...watcher.roots].some((root) => root.querySelector('svg'));
  if (tree.svgChanges.size || (!searched.has(tree) && tree.scopes.some(holdsSVG))) addOns.get(INLINE_SVG);
  searched.add(tree);
}
