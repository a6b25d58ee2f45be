import { formatCounter, formatMarker } from '../css/counter-styles.js';
import { callOf, commaList, spaceList, split, unquote } from '../css/values.js';
import { Box, type Scope } from './box.js';

interface Counter {
  value: number;
  /** The counter lives until the end of this box, the parent of the one that made it. */
  within: Box | null;
  step: number;
}

const DEFAULT_QUOTES = ['“', '”', '‘', '’'];
const SYMBOL_MARKER = /^(disc|circle|square|disclosure-(open|closed))$/;

/** A marker's `list-style-type`, if it is one that is drawn as a shape. */
export function markerSymbol(marker: Box): string | null {
  const type = marker.parent!.style.get('list-style-type');
  return SYMBOL_MARKER.test(type) && marker.style.get('content') === 'normal' ? type : null;
}

/** The parts of a `content` value, without its alternative text. */
export const contentParts = (box: Box): string[] => spaceList(split(box.style.get('content'), '/')[0] ?? '');

/** Whether a pseudo-element's text depends on the boxes before it. */
function isCounted(box: Box): boolean {
  if (box.kind === '::marker' && box.style.get('content') === 'normal') {
    return !markerSymbol(box) && box.parent!.style.has('list-style-type');
  }
  return contentParts(box).some((part) => /^(counter|.*-quote$)/.test(part));
}

/** Works out the text of pseudo-elements, which computed styles leave as `counter()` and `open-quote` (Lists 3). */
class Counting {
  private readonly counters = new Map<string, Counter[]>();
  private quoteDepth = 0;

  constructor(private readonly changed: (box: Box) => void) {}

  walk(box: Box): void {
    if (box.traits.hidden || box.kind === 'viewport' || box.kind === 'image') return;
    if (box.kind !== 'page' && box.kind !== '::marker') this.applyProperties(box);
    if (box.isPseudo) {
      const text = this.textOf(box);
      if (text !== box.content) this.changed(Object.assign(box, { content: text }));
    }
    for (const child of box.children) if (child instanceof Box) this.walk(child);
    for (const stack of this.counters.values()) if (stack.at(-1)?.within === box) stack.pop();
  }

  textOf(box: Box): string {
    const content = box.style.get('content');
    if (box.kind === '::backdrop' || content === 'none') return '';
    if (box.kind !== '::marker' || content !== 'normal')
      return contentParts(box)
        .map((part) => this.partText(box, part))
        .join('');
    if (!isCounted(box)) return '';
    return formatMarker(
      this.innermost('list-item', box).value,
      box.parent!.style.get('list-style-type'),
      box.scope.index.counterStyles,
    );
  }

  private partText(box: Box, part: string): string {
    if (part[0] === '"') return unquote(part);
    const [name, inner] = callOf(part);
    const [counter, ...rest] = commaList(inner);
    if (name === 'attr') return box.element.getAttribute(counter) ?? '';
    if (name === 'counter' || name === 'counters') {
      const innermost = this.innermost(counter, box);
      const separator = name === 'counters' ? unquote(rest.shift()!) : '';
      return (name === 'counter' ? [innermost] : this.counters.get(counter)!)
        .map(({ value }) => formatCounter(value, rest[0] ?? 'decimal', box.scope.index.counterStyles))
        .join(separator);
    }
    if (!name.endsWith('-quote')) return '';
    const opens = name.includes('open');
    if (!opens && !this.quoteDepth) return '';
    const depth = opens ? this.quoteDepth++ : --this.quoteDepth;
    const setting = box.style.get('quotes');
    if (name.startsWith('no') || setting === 'none') return '';
    const quotes = setting === 'auto' ? DEFAULT_QUOTES : spaceList(setting).map(unquote);
    return quotes[Math.min(2 * depth, quotes.length - 2) + +!opens];
  }

  private reset(name: string, box: Box, value: number, step = 1): Counter {
    const stack = this.counters.get(name) ?? [];
    this.counters.set(name, stack);
    if (stack.at(-1)?.within === box.parent) stack.pop();
    stack.push({ value, step, within: box.parent });
    return stack.at(-1)!;
  }

  private innermost(name: string, box: Box): Counter {
    return this.counters.get(name)?.at(-1) ?? this.reset(name, box, 0);
  }

  private applyProperties(box: Box): void {
    const { style, element, kind } = box;
    const pairs = (property: string): Map<string, number> =>
      new Map([...style.get(property).matchAll(/(\S+) (-?\d+)/g)].map(([, name, value]) => [name, +value]));
    const [resets, increments, sets] = ['counter-reset', 'counter-increment', 'counter-set'].map(pairs);
    if (kind === 'element' && /^(ol|ul|menu)$/.test(element.localName) && !resets.has('list-item')) {
      const { reversed, start = 1 } = element as HTMLOListElement;
      const items = (): number => element.querySelectorAll(':scope>li').length;
      const first = reversed && !element.hasAttribute('start') ? items() : start;
      // A list's own counter ends with it.
      Object.assign(this.reset('list-item', box, reversed ? first + 1 : first - 1, reversed ? -1 : 1), { within: box });
    }
    for (const [name, value] of resets) this.reset(name, box, value);
    for (const [name, value] of increments) this.innermost(name, box).value += value;
    if (box.traits.display.includes('list-item') && element.localName !== 'summary' && !increments.has('list-item')) {
      const counter = this.innermost('list-item', box);
      counter.value = element.matches('li[value]') ? (element as HTMLLIElement).value : counter.value + counter.step;
    }
    for (const [name, value] of sets) this.innermost(name, box).value = value;
  }
}

/** Gives a new pseudo-element its text, or else notes that its document has to be counted. */
export function fillContent(box: Box): void {
  if (isCounted(box)) box.scope.counts = true;
  else box.content = new Counting(() => {}).textOf(box);
}

/** Brings the counted text of a document up to date, and names each box whose text changes. */
export function recount(scope: Scope, changed: (box: Box) => void): void {
  if (scope.counts) new Counting(changed).walk(scope.page);
}
