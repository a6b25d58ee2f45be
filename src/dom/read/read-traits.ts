/** Works out a box's traits from its style. */
import type { Box } from './box.js';
import type { Traits } from './traits.js';
import type { Style } from '../css/style.js';
import { Group, Impact } from '../watch/impact.js';

/** Elements whose content is not laid out from their children. */
const REPLACED = /^(img|svg|canvas|video|audio|iframe|frame|embed|object|input|textarea|select|progress|meter|math)$/;

const PLAIN: Traits = {
  display: 'block',
  hidden: false,
  contents: false,
  inline: false,
  replaced: false,
  atomic: false,
  floating: false,
  position: 'static',
  outOfFlow: false,
  topLayer: false,
  stackingContext: false,
  zIndex: 0,
  effects: false,
  faded: false,
  transformed: false,
  preserves3d: false,
  holdsFixed: false,
  clipsX: false,
  clipsY: false,
  holdsFloats: false,
  hasItems: false,
  columns: false,
  collapsed: false,
  borderless: true,
  skipsContent: false,
};

/** The root's overflow applies to the viewport, and so does the body's if the root has none (Overflow 3, 3.3). */
function overflowOf({ kind, element, style, parent }: Box): string {
  const { documentElement, body } = element.ownerDocument;
  if (kind !== 'element') return style.get('overflow');
  const propagates = element === documentElement || (element === body && parent!.style.get('overflow') === 'visible');
  return propagates ? 'visible' : style.get('overflow');
}

export const isTransformed = (style: Style): boolean =>
  style.has('transform') || style.has('translate') || style.has('rotate') || style.has('scale');

const { Content, Depth, Effects, Other, Overflow, Position, Rare, Stacking } = Group;
/** Without these, which every replaced element may have, a box's traits follow from its display and its parent's. */
const UNCOMMON = Impact.Composite | Content | Depth | Effects | Other | Overflow | Position | Rare | Stacking;
const common = new Map<string, Traits>();

export function readTraits(box: Box): Traits {
  const { kind, style, parent } = box;
  if (kind === 'viewport') return { ...PLAIN, stackingContext: true, holdsFixed: true, clipsX: true, clipsY: true };
  if (kind === 'page') return { ...PLAIN, holdsFloats: true, clipsX: true, clipsY: true };
  if (kind === '::marker') return { ...PLAIN, atomic: true };
  if (kind === 'image') return { ...PLAIN, atomic: true, replaced: true };
  const display = style.get('display');
  const outer = parent!.traits;
  if (display === 'none') return { ...PLAIN, display, hidden: true };
  if (display === 'contents')
    return { ...PLAIN, display, contents: true, hasItems: outer.hasItems, columns: outer.columns };

  if (kind !== 'element' || style.mayHave(UNCOMMON) || display.includes('table') || parent!.kind === 'page')
    return workOut(box, display);
  const key = `${display}${+outer.hasItems}${+outer.columns}`;
  let traits = common.get(key);
  if (!traits) common.set(key, (traits = workOut(box, display)));
  return traits;
}

function workOut(box: Box, display: string): Traits {
  const { kind, element, style, parent } = box;
  const outer = parent!.traits;
  const isElement = kind === 'element';
  const replaced = isElement && (REPLACED.test(element.localName) || /^(url|image-set)/.test(style.get('content')));
  const inline = (display === 'inline' || display.startsWith('ruby')) && !replaced;
  const position = style.get('position');
  const outOfFlow = position === 'absolute' || position === 'fixed';
  const topLayer = kind === '::backdrop' || (outOfFlow && isElement && element.matches(':modal,:popover-open'));
  const floating = !outOfFlow && !outer.hasItems && style.has('float');
  const hasItems = /flex|grid|box/.test(display);
  const willChange = style.get('will-change');
  const skipsContent = !inline && style.get('content-visibility') === 'hidden';
  const containment = inline ? '' : style.get('content-visibility') === 'auto' ? 'content' : style.get('contain');
  const containsPaint = /paint|content|strict/.test(containment);

  const transformed = !inline && isTransformed(style);
  const faded = style.get('opacity') !== '1';
  const filtered = style.has('filter') || style.has('backdrop-filter');
  const effects = filtered || faded || style.has('clip-path') || style.has('mask-image') || style.has('mix-blend-mode');
  const [overflowX, overflowY = overflowX] =
    inline || /-(row|group|column)$/.test(display) ? ['visible'] : overflowOf(box).split(' ');
  const clipsX = overflowX !== 'visible' || containsPaint;
  const clipsY = overflowY !== 'visible' || containsPaint;
  const is3d = !inline && style.get('transform-style') === 'preserve-3d';
  const holdsFixed =
    transformed ||
    is3d ||
    (filtered && parent!.kind !== 'page') ||
    containsPaint ||
    containment.includes('layout') ||
    (!inline && (style.has('perspective') || /transform|translate|rotate|scale|perspective|filter/.test(willChange)));
  const stacksByIndex = (position !== 'static' || outer.hasItems) && style.has('z-index');
  const collapsed =
    display.includes('table') && display !== 'table-caption' && style.get('border-collapse') === 'collapse';
  const ownColumns = !inline && (style.has('column-count') || style.has('column-width'));
  return {
    display,
    hidden: false,
    contents: false,
    inline,
    replaced,
    atomic: !inline && (outer.hasItems || /inline/.test(display)),
    floating,
    position,
    outOfFlow,
    topLayer,
    stackingContext:
      stacksByIndex ||
      effects ||
      holdsFixed ||
      topLayer ||
      position === 'fixed' ||
      position === 'sticky' ||
      parent!.kind === 'page' ||
      style.get('isolation') === 'isolate' ||
      /opacity|mask|clip-path/.test(willChange),
    zIndex: stacksByIndex ? style.px('z-index') : 0,
    effects,
    faded,
    transformed,
    preserves3d: is3d && !effects && !clipsX && !clipsY,
    holdsFixed,
    clipsX,
    clipsY,
    holdsFloats: !inline && (!/^(block|list-item)$/.test(display) || floating || outOfFlow || clipsX || outer.hasItems),
    hasItems,
    columns: ownColumns || outer.columns,
    collapsed,
    borderless: collapsed || /-(row|group|column)$/.test(display),
    skipsContent,
  };
}

/** The box whose coordinates and clip `box` follows. */
export function anchorOf(box: Box): Box | null {
  const { position, outOfFlow, topLayer } = box.traits;
  let anchor = box.parent;
  if (!outOfFlow) return anchor;
  const fixed = position === 'fixed';
  if (topLayer) return fixed ? box.scope.viewport : box.scope.page;
  const holds = ({ kind, traits }: Box): boolean =>
    traits.holdsFixed || (!fixed && (kind === 'page' || traits.position !== 'static'));
  while (anchor && !holds(anchor)) anchor = anchor.parent;
  return anchor;
}
