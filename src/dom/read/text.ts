import { offset, type Rect } from '../geometry/rects.js';
import { Box, isInFlow, lineContainerOf, TextBox, type TreeNode, type Word } from './box.js';

import type { Measurer } from './measure.js';
import { Style } from '../css/style.js';
import { truncates, type PlacedText } from './box.js';
import { readWords, setWords } from './words.js';
import { readExtras } from './extras.js';

/** The text on the lines of `box`, in order. With `blocks`, also that in the blocks within it. */
export function textsOf(box: Box, blocks = false, x = 0, y = 0, out: PlacedText[] = []): PlacedText[] {
  for (const child of box.children) {
    if (child instanceof TextBox) out.push({ text: child, x, y });
    else if (
      child.traits.inline ||
      child.traits.contents ||
      (blocks && isInFlow(child) && !child.traits.floating && !child.traits.replaced)
    ) {
      textsOf(child, blocks, x + child.x, y + child.y, out);
    }
  }
  return out;
}

/** The two characters beside `node` on its line, where they are in another node. */
function neighbour(node: TreeNode, step: 1 | -1): string {
  const { parent } = node;
  let next: TreeNode | undefined = parent!.children[parent!.children.indexOf(node) + step];
  if (!next) return parent!.traits.inline ? neighbour(parent!, step) : '';
  while (next instanceof Box && next.traits.inline) next = next.children.at(step > 0 ? 0 : -1);
  return next instanceof TextBox ? (step > 0 ? next.text.slice(0, 2) : next.text.slice(-2)) : '';
}

const MAX_NEIGHBOURS = 64;
const LINE_STYLE = [
  'color',
  'font-size',
  'font-weight',
  'font-style',
  'font-family',
  'font-variant-caps',
  'letter-spacing',
  'background-color',
];

/** The style of `::first-line` or `::first-letter`, if it changes how the first text of a block looks. */
function openingStyle(text: TextBox, name: string): Style | undefined {
  if (!text.parent.scope.index.styles(name)) return undefined;
  for (let box: Box | null = lineContainerOf(text.parent); box?.kind === 'element'; box = box.parent) {
    const { style } = box;
    const special = new Style(box.element, name);
    const differs = LINE_STYLE.some(
      (key) => special.get(key) !== (key.startsWith('background') ? 'rgba(0, 0, 0, 0)' : style.get(key)),
    );
    if (differs) {
      const texts = textsOf(box, true).filter((placed) => placed.text.lines.length);
      const own = texts.find((placed) => placed.text === text);
      if (own === texts[0]) return special;
      const onFirstLine =
        own &&
        own.y + text.lines[0].top < texts[0].y + (texts[0].text.lines[0].top + texts[0].text.lines[0].bottom) / 2;
      return name === '::first-line' && onFirstLine && text.parent === box ? special : undefined;
    }
    if (box.parent?.children.find(isInFlow) !== box) break;
  }
  return undefined;
}

/**
 * The DOM does not tell where lines begin. Text usually lies a whole number of px below that, and then it does not
 * matter. It does for raised or lowered text, so we go by the first line of the block, or else by the text beside it.
 */
export function placeInLines(text: TextBox): void {
  const container = lineContainerOf(text.parent);
  const { children, traits, contentRect } = container;
  if (children.length > MAX_NEIGHBOURS || traits.hasItems) return;
  const texts = textsOf(container).filter((placed) => placed.text.lines.length);
  const own = texts.find((placed) => placed.text === text);
  if (!own) return;
  const startsAtTop =
    /^(block|inline-block|list-item|flow-root)$/.test(traits.display) &&
    container.element.localName !== 'button' &&
    !container.fragments &&
    children.every(
      (child) =>
        child instanceof TextBox || !isInFlow(child) || child.traits.floating || /inline/.test(child.traits.display),
    );
  const firstLine = offset(texts[0].text.lines[0], 0, texts[0].y);
  const shifted = text.parent !== container && text.parent.style.get('vertical-align') !== 'baseline';
  const beside = shifted ? texts.flatMap((placed) => (placed.text.parent === container ? placed.text.lines : [])) : [];
  for (const word of text.words!) {
    const { top, bottom } = offset(word.rect, 0, own.y);
    const onLine = (line: Rect): boolean => top + bottom > 2 * line.top - 8 && top + bottom < 2 * line.bottom + 8;
    word.belowLine = top - (startsAtTop && onLine(firstLine) ? contentRect.top : (beside.find(onLine)?.top ?? top));
  }
}

function readOwnWords(text: TextBox, measurer: Measurer): void {
  const { node, parent, start } = text;
  if (!node || !text.lines.length) return void (text.words ??= []);
  const { style } = parent;
  const font = style.derive(parent.scope.fonts.of);
  const ask = (): Word[] => {
    const [x, y] = measurer.contentOrigin(parent);
    const looksAround = style.get('text-transform') === 'capitalize' || /[\u0600-\u06ff]/.test(text.text);
    const source = { node, start, text: text.text, style, font, x, y };
    return readWords(looksAround ? { ...source, before: neighbour(text, -1), after: neighbour(text, 1) } : source);
  };
  const [line, letter] = [openingStyle(text, '::first-line'), openingStyle(text, '::first-letter')];
  const words =
    (text.lines.length === 1 && !line && !letter && setWords(text.text, text.lines[0], style, font)) || ask();
  const firstLine = text.lines[letter && text.lines.length > 1 ? 1 : 0];
  if (line) for (const word of words) if (word.rect.top === firstLine.top) word.style = line;
  if (letter && words.length) words[0].style = letter;
  text.words = words;
  text.cutLines = null;
  placeInLines(text);
}

/** Reads the words of a text that is about to be drawn. */
export function ensureWords(text: TextBox, measurer: Measurer): void {
  if (text.words) return;
  let container = lineContainerOf(text.parent);
  // A clamp counts the lines of the blocks within it too.
  if (
    !truncates(container) &&
    container.parent?.kind === 'element' &&
    truncates(container.parent) &&
    container.parent.style.has('-webkit-line-clamp')
  ) {
    container = container.parent;
  }
  if (!truncates(container)) return readOwnWords(text, measurer);
  const texts = textsOf(container, container.style.has('-webkit-line-clamp')).filter((placed) => placed.text.node);
  for (const placed of [{ text }, ...texts]) readOwnWords(placed.text, measurer);
  readExtras.needed?.truncate(container, texts);
}
