/**
 * Which groups of properties anything can declare for an element. Every other property has its initial value or its
 * parent's, and need not be read. Rules count by the class, id, attribute or tag of their subject alone, or by a
 * class of its parent, so the answer may be too large, never too small.
 */
import { declarationsOf, Group, Impact, impactOf, nameOf } from './impact.js';
import { subjectKeysOf } from './selector-features.js';

const { Background, Border, BorderColor, Color, Counters, Decoration, Font, Outline, Overflow, Padding } = Group;
/** Only a `<q>` has generated content of its own. */
const ANY_STYLE = Impact.All & ~Group.Content;
const CELL = Border | BorderColor | Padding | Font;

/** What browsers' own style sheets declare, by tag. Any other tag may have anything. */
const BUILT_IN = new Map(
  Object.entries({
    'div span p section article header footer nav main aside figure figcaption label dl dt dd blockquote form': 0,
    'body picture time output br li slot': 0,
    'b strong i em small h1 h2 h3 h4 h5 h6 code kbd pre sub sup cite address': Font,
    a: Color | Decoration,
    'ul ol': Padding | Counters,
    'thead tbody tfoot tr td th': CELL,
    button: CELL | Color | Background | Decoration | Outline | Overflow | Group.Corners | Group.Text | Group.Ink,
  }).flatMap(([tags, impact]) => tags.split(' ').map((tag) => [tag, impact] as const)),
);

/** Attributes that set no style by themselves. */
const PLAIN_ATTRIBUTE =
  /^(class|id|title|role|tabindex|href|target|rel|for|name|colspan|rowspan|scope|(data|aria|holopane|ng)-.*|on.*|_ng.*)$/;
const MAX_CLASS_LISTS = 5000;

/** The rules of one key. Their declarations are only looked at once an element has that key. */
interface Bucket {
  unread: CSSStyleRule[];
  impact: number;
}

/** The rules for elements, or those for their `::before` and `::after`. */
export class Census {
  private readonly buckets = new Map<string, Bucket>();
  private readonly classLists = new Map<string, number>();

  constructor(private readonly impactOfRule: (rule: CSSStyleRule) => number) {}

  add(key: string, rule: CSSStyleRule): void {
    const bucket = this.buckets.get(key);
    if (bucket) bucket.unread.push(rule);
    else this.buckets.set(key, { unread: [rule], impact: 0 });
    if (this.classLists.size) this.classLists.clear();
  }

  /** What rules can declare for `element`, whose attributes are `names`. */
  of(element: Element, names: readonly string[]): number {
    let impact = this.ofKey('*') | this.ofKey(element.localName);
    const ofParent = element.parentElement?.getAttribute('class');
    if (ofParent) impact |= this.ofClasses(ofParent, '>.');
    for (const name of names) {
      impact |= this.ofKey(`[${name}`);
      if (name === 'class') impact |= this.ofClasses(element.getAttribute(name)!, '.');
      else if (name === 'id') impact |= this.ofKey(`#${element.getAttribute(name)!.toLowerCase()}`);
    }
    return impact;
  }

  private ofKey(key: string): number {
    const bucket = this.buckets.get(key);
    if (!bucket) return 0;
    while (bucket.unread.length) bucket.impact |= this.impactOfRule(bucket.unread.pop()!);
    return bucket.impact;
  }

  private ofClasses(list: string, prefix: string): number {
    let impact = this.classLists.get(prefix + list);
    if (impact !== undefined) return impact;
    impact = 0;
    for (const name of list.toLowerCase().split(/[ \t\n\f\r]+/)) impact |= this.ofKey(prefix + name);
    if (this.classLists.size < MAX_CLASS_LISTS) this.classLists.set(prefix + list, impact);
    return impact;
  }
}

/** Files a rule under the keys of its subjects. */
export function fileRule(rule: CSSStyleRule, selector: string, elements: Census, generated: Census): void {
  if ((rule.parentRule as CSSMediaRule | null)?.media?.mediaText === 'print') return;
  for (const [key, pseudo] of subjectKeysOf(selector)) {
    if (!pseudo) elements.add(key, rule);
    else if (pseudo === '::before' || pseudo === '::after') generated.add(key, rule);
  }
}

/** What the browser and the element's own attributes can declare. */
export function ownDeclarations(element: Element, names: readonly string[]): number {
  const { localName } = element;
  let impact = BUILT_IN.get(localName) ?? (localName.includes('-') ? 0 : ANY_STYLE);
  for (const name of names) {
    if (name === 'style') impact |= impactOf(declarationsOf(element.getAttribute(name)).map(nameOf));
    else if (!PLAIN_ATTRIBUTE.test(name) && !(name === 'type' && localName === 'button')) impact |= ANY_STYLE;
  }
  return element.matches(':focus') ? impact | Outline : impact;
}
