/** Which computed properties a copy needs. Reading them is most of what the fallback costs. */
import { Group, groupOf, Impact } from '../../watch/impact.js';

/** The copy has the physical twins of the logical ones, and stands still. */
const SKIPPED =
  /^(animation|transition|--|-webkit-locale|(min-|max-)?(block|inline)-size|scroll-|overscroll-|view-|timeline-|trigger-)|-(block|inline|start|end)\b/;
const SVG_STYLE =
  /^(fill|stroke|stop-|flood-|marker|font|text-(anchor|decoration|shadow|transform|rendering)|color|opacity|display|visibility|clip-|mask-(image|type)|filter|paint-order|letter-|word-sp|dominant-|alignment-|baseline-shift|vector-|shape-rendering|mix-blend|transform|translate|rotate|scale|overflow-[xy]|white-space|direction|writing-mode|background-color)/;

let all: string[] | undefined;
const lists = new Map<number, string[]>();

/** Stands for the properties of an element within an SVG. */
export const OF_SVG = -1;

/** The longhands that the groups in `declared` take in. Any other has its initial value or its parent's, in the copy too. */
export function propertiesOf(declared: number): readonly string[] {
  all ??= Array.from(getComputedStyle(document.documentElement));
  const isWanted = (name: string): boolean => {
    if (declared === OF_SVG) return SVG_STYLE.test(name);
    const group = groupOf(name);
    return !SKIPPED.test(name) && !!(declared & (group === Impact.All ? Group.Other : group));
  };
  if (!lists.has(declared)) lists.set(declared, all.filter(isWanted));
  return lists.get(declared)!;
}
