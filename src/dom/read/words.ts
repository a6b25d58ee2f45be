/** Cuts laid-out text into runs that canvas 2D can draw exactly as the browser shaped them. */
import { edges, union, widthOf, type Rect } from '../geometry/rects.js';
import { UPRIGHT, type Font } from '../raster/font.js';
import type { Word } from './box.js';
import { textRects } from './client-rects.js';
import type { Style } from '../css/style.js';
import { Group } from '../watch/impact.js';

const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufeff\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;
/** Arabic letters that join on both sides, and those that join only to the letter before them. */
const DUAL_JOINING =
  /[\u0626\u0628\u062a-\u062e\u0633-\u0647\u0649\u064a\u0678-\u0687\u069a-\u06bf\u06cc][\u064b-\u065f]*$/;
const JOINING = /^[\u0622-\u064a\u0671-\u06d3]/;
const [JOINER, RTL_MARK, FORCE_LTR, FORCE_RTL] = ['\u200d', '\u200f', '\u202d', '\u202e'];

let segmenter: Intl.Segmenter | undefined;
export const graphemesOf = (text: string): string[] =>
  Array.from((segmenter ??= new Intl.Segmenter()).segment(text), (part) => part.segment);

export const isVertical = (style: Style): boolean => !style.get('writing-mode').startsWith('horizontal');

export interface TextSource {
  node: Text;
  start: number;
  text: string;
  style: Style;
  font: Font;
  /** The client position that rectangles are measured from. */
  x: number;
  y: number;
  /** The characters on both sides, which may be in other elements. */
  before?: string;
  after?: string;
}

interface Run {
  start: number;
  end: number;
  rect: Rect;
}

function transformCase(text: string, previous: string, style: Style): string {
  const transform = style.get('text-transform');
  if (transform === 'uppercase') return text.toUpperCase();
  if (transform === 'lowercase') return text.toLowerCase();
  if (transform !== 'capitalize') return text;
  return (previous + text)
    .replace(/(?<![\p{L}\p{N}\p{M}_\u00ad]|\p{L}['’.])\p{Ll}/gu, (letter, at) =>
      at < previous.length ? letter : letter.toUpperCase(),
    )
    .slice(previous.length);
}

/** Sorts the characters of a word that lies on several lines, or runs in both directions, into its pieces. */
function splitWord({ node, start, text, x, y }: TextSource, from: number, to: number, pieces: Rect[] | null): Run[] {
  const runs: Run[] = [];
  let [at, lastPiece] = [from, -1];
  for (const grapheme of graphemesOf(text.slice(from, to))) {
    const end = at + grapheme.length;
    // After a soft hyphen, Chromium lists the hyphen's rectangle first.
    const rect = textRects(node, start + at, start + end, x, y).at(-1);
    const [midX, midY] = rect ? [(rect.left + rect.right) / 2, (rect.top + rect.bottom) / 2] : [];
    const piece = pieces
      ? pieces.findIndex((p) => midX! >= p.left && midX! <= p.right && midY! >= p.top && midY! <= p.bottom)
      : at;
    const run = runs.at(-1);
    if (run && (!rect || piece === lastPiece || grapheme === '\u00ad'))
      Object.assign(run, { end, rect: rect ? union(run.rect, rect) : run.rect });
    else if (rect) runs.push({ start: at, end, rect });
    if (rect) lastPiece = piece;
    at = end;
  }
  return runs;
}

function isRightToLeft({ node, start, text, x, y, style }: TextSource, run: Run): boolean {
  const [first] = graphemesOf(text.slice(run.start, run.end));
  if (first.length === run.end - run.start) return RIGHT_TO_LEFT.test(first) || style.get('direction') === 'rtl';
  const rect = textRects(node, start + run.start, start + run.start + first.length, x, y).at(-1);
  return !!rect && rect.left - run.rect.left > run.rect.right - rect.right;
}

/** Words with nothing in them that is reordered, shaped across a space, or drawn otherwise than it is written. */
const PLAIN_TEXT = /^[ \t\n!-~\u00a1-\u00ac\u00ae-\u024f\u0370-\u0482\u2010-\u2027\u20a0-\u20bf]*$/;
const MAX_DRIFT = 0.05;

/** The words of a text on one `line`, without asking the browser, if setting them side by side gives its width. */
export function setWords(text: string, line: Rect, style: Style, font: Font): Word[] | null {
  if (!PLAIN_TEXT.test(text) || !style.derive(isSetPlainly)) return null;
  const space = font.measure(' ').advance;
  const words: Word[] = [];
  const parts = text.trim().split(/\s+/);
  const advances = parts.map((part) => font.advanceOf(part));
  const inner = advances.reduce((sum, advance) => sum + advance, (parts.length - 1) * space);
  // A space at either end may have collapsed. Where one of two has, which one is not known.
  const [leads, trails] = [+(text[0] <= ' '), +(text.at(-1)! <= ' ')];
  const spaces = space > 1 ? Math.round((widthOf(line) - inner) / space) : NaN;
  const isKnown = spaces === 0 || spaces === leads + trails;
  if (!isKnown || !parts[0] || Math.abs(widthOf(line) - inner - spaces * space) > MAX_DRIFT) return null;
  let left = line.left + (spaces && leads * space);
  parts.forEach((part, i) => {
    words.push({ text: part, rect: edges(left, line.top, left + advances[i], line.bottom) });
    left += advances[i] + space;
  });
  return words;
}

const isSetPlainly = Object.assign(
  (style: Style): boolean =>
    !isVertical(style) &&
    style.get('direction') === 'ltr' &&
    !style.has('text-transform') &&
    !style.has('-webkit-text-security'),
  { inherits: Group.Text | Group.Other },
);

export function readWords(source: TextSource): Word[] {
  const { node, start, text, style, font, x, y, before = '', after = '' } = source;
  const vertical = isVertical(style);
  const bidi = !vertical && (RIGHT_TO_LEFT.test(text) || style.get('direction') === 'rtl');
  const masked = style.has('-webkit-text-security');

  const preceding = (at: number): string => (at >= 2 ? text.slice(at - 2, at) : (before + text.slice(0, at)).slice(-2));
  const words: Word[] = [];
  for (const match of text.matchAll(masked ? /.+/g : /[^ \t\n\r\f\u00a0\u3000]+/g)) {
    const [from, to] = [match.index, match.index + match[0].length];
    const rects = textRects(node, start + from, start + to, x, y);
    if (!rects.length) continue;
    // Where the browser has spaced a word in a way that canvas does not, each character is placed by itself.
    const respaced = (): boolean =>
      !masked &&
      !bidi &&
      to - from > 1 &&
      rects.length === 1 &&
      !match[0].includes('\u00ad') &&
      !font.placeDigits(match[0], widthOf(rects[0])) &&
      Math.abs(font.measure(transformCase(match[0], preceding(from), style)).advance - widthOf(rects[0])) > 1;
    const byCharacter =
      !vertical &&
      (respaced() || (rects.length > 1 && style.get('text-align') === 'justify' && UPRIGHT.test(match[0])));
    const runs =
      rects.length > 1 || byCharacter
        ? splitWord(source, from, to, byCharacter ? null : rects)
        : [{ start: from, end: to, rect: rects[0] }];
    runs.forEach((run, i) => {
      const previous = preceding(run.start);
      const raw = text.slice(run.start, run.end);
      let shown = masked ? '•'.repeat(graphemesOf(raw).length) : transformCase(raw, previous, style);
      const next = runs[i + 1]?.rect;
      if (!vertical && (next ? next.top > run.rect.top : false)) {
        if (
          raw.endsWith('\u00ad') ||
          (style.get('hyphens') === 'auto' && /[a-z]$/.test(raw) && style.derive(hyphenates))
        )
          shown += '‐';
      }
      shown = shown.replaceAll('\u00ad', '');

      if (bidi) {
        if (DUAL_JOINING.test(previous) && JOINING.test(raw)) shown = JOINER + shown;
        if (DUAL_JOINING.test(raw) && JOINING.test(text[run.end] ?? after)) shown += JOINER + RTL_MARK;
        shown = (isRightToLeft(source, run) ? FORCE_RTL : FORCE_LTR) + shown;
      }
      // A ruby base that is stretched has space before its first character too.
      const lead =
        byCharacter && !i && style.get('display') === 'ruby'
          ? (widthOf(run.rect) - font.measure(shown).advance) / 3
          : 0;
      words.push({ text: shown, rect: lead ? { ...run.rect, left: run.rect.left + lead } : run.rect });
    });
  }
  return words;
}

/** Without `overflow-wrap` and the like, only hyphenation can break a word between two letters. */
const hyphenates = (style: Style): boolean =>
  style.get('overflow-wrap') === 'normal' && style.get('word-break') === 'normal';
