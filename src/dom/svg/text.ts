/** `<text>` and what is in it. The browser has laid it out, and tells where each character is. */
import { parseShadows } from '../css/shadows.js';
import { Style } from '../css/style.js';
import { edges, inflate, rectAt } from '../geometry/rects.js';
import type { Font, Fonts } from '../raster/font.js';
import { rectShape } from './clip.js';
import type { Context, Subject } from './context.js';
import { paintOrder, reachOf, readInk } from './ink.js';
import { Unsupported, type Item } from './items.js';
import { mapBounds, rotated, translated } from './matrix.js';
import { hrefOf } from './paint-servers.js';
import { ComputedStyle, type SVGStyle } from './style.js';

/** A `<text>`, `<tspan>`, `<textPath>` or `<a>`. */
interface Span {
  style: SVGStyle;
  font?: Font;
}

interface Word {
  span: Span;
  text: string;
  x: number;
  y: number;
  degrees: number;
  advance: number;
}

/** The characters of one text node that layout has kept. */
interface Run {
  span: Span;
  text: string;
  /** Each of its characters may lie anywhere. */
  scattered: boolean;
}

/** A number is set digit by digit, so that a new value needs no new raster. */
const WORDS = /(?<!\S)[-+\u2212$]?[\d.,:]+%?(?!\S)|(\S+)/g;
const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/;
const LETTERS = /\S\p{M}*/gu;
/** Where each line of a decoration lies, in em from the baseline. */
const DECORATIONS = { underline: 0.05, overline: -0.9, 'line-through': -0.35 };

const scatters = (element: Element): boolean =>
  element.localName === 'textPath' ||
  element.matches('[rotate],[textLength]') ||
  ['x', 'y', 'dx', 'dy'].some((name) => /\S[\s,]+\S/.test(element.getAttribute(name) ?? ''));

function inCase(text: string, style: SVGStyle): string {
  const mode = style.get('text-transform');
  if (mode === 'capitalize') return text.replace(/(?<!\S)\p{L}/gu, (letter) => letter.toUpperCase());
  return mode === 'uppercase' ? text.toUpperCase() : mode === 'lowercase' ? text.toLowerCase() : text;
}

export class TextBlock {
  private spans = new Map<Element, Span>();
  private words: Word[] = [];
  private fault = '';

  constructor(
    private readonly subject: Subject,
    private readonly fonts: Fonts,
  ) {}

  /** Reads where the words are, and with `restyled` how they look. Says whether anything differs. */
  read(restyled: boolean): boolean {
    const [before, known] = [this.words, this.spans];
    const element = this.subject.style.element as SVGTextElement;
    let changed = false;
    for (const span of restyled ? known.values() : []) {
      const { font } = span;
      span.font &&= this.fontOf(span);
      changed = (span.style !== this.subject.style && span.style.refresh()) || font !== span.font || changed;
    }
    this.spans = new Map();
    const runs: Run[] = [];
    this.collect(element, known, false, runs);
    const last = runs.findLast((run) => run.text);
    if (last && !this.keepsSpaces(last.span)) last.text = last.text.replace(/ $/, '');
    const count = runs.reduce((sum, run) => sum + run.text.length, 0);
    const fault = count ? this.faultOf(element, count) : '';
    changed ||= !!fault || !!this.fault;
    this.fault = fault;
    this.words = [];
    let at = 0;
    for (const run of fault ? [] : runs) {
      const first = this.words.length;
      this.place(element, run, at);
      if (!run.scattered && RIGHT_TO_LEFT.test(run.text)) this.joinFrom(first, run);
      at += run.text.length;
    }
    const differs = (a: Word, b: Word): boolean =>
      a.text !== b.text || a.x !== b.x || a.y !== b.y || a.degrees !== b.degrees || a.span !== b.span;
    return changed || before.length !== this.words.length || this.words.some((word, i) => differs(word, before[i]));
  }

  items(context: Context): Item[] {
    if (this.fault) throw new Unsupported(this.fault);
    const items: Item[] = [];
    const { words } = this;
    // In the order of the text, as Highcharts puts a label's outline in a span before it.
    for (let start = 0, end = 1; start < words.length; start = end++) {
      const { span } = words[start];
      while (words[end]?.span === span) end++;
      if (span.style.get('visibility') === 'visible') this.addSpan(span, words.slice(start, end), context, items);
    }
    return items;
  }

  private addSpan(span: Span, words: Word[], context: Context, items: Item[]): void {
    const { style } = span;
    const font = (span.font ??= this.fontOf(span));
    const size = parseFloat(style.get('font-size'));
    const own = style === this.subject.style ? 1 : style.alpha('opacity');
    const inks = paintOrder(style).flatMap(
      (name) => (name !== 'markers' && readInk(this.subject, style, name, context)) || [],
    );
    const shadows = inks.length && !context.clipping ? parseShadows(style.get('text-shadow')) : [];
    for (const shadow of [...shadows, undefined]) {
      for (const { paint, stroke, opacity } of shadow ? inks.slice(0, 1) : inks) {
        for (const { text, x, y, degrees, advance } of words) {
          const matrix = rotated(
            translated(context.matrix, x + (shadow?.x ?? 0), y + (shadow?.y ?? 0)),
            (degrees * Math.PI) / 180,
          );
          const reach = reachOf(stroke) + 1.5 * (shadow?.blur ?? 0);
          const extent = inflate(edges(-0.25 * size, -1.15 * size, advance + 0.3 * size, 0.45 * size), reach);
          const bounds = mapBounds(matrix, extent);
          items.push({
            kind: 'glyphs',
            bounds,
            matrix,
            text,
            font,
            extent,
            paint,
            stroke,
            opacity: opacity * own,
            shadow,
          });
        }
      }
    }
    const lines = this.subject.style.get('text-decoration-line') + style.get('text-decoration-line');
    const fill = inks.find((ink) => !ink.stroke);
    for (const [name, below] of fill && lines !== 'nonenone' ? Object.entries(DECORATIONS) : []) {
      if (!lines.includes(name)) continue;
      words.forEach(({ x, y, advance }, i) => {
        const width = words[i + 1]?.y === y && words[i + 1].x > x ? words[i + 1].x - x : advance;
        items.push(rectShape(context.matrix, rectAt(x, y + below * size, width, size / 10), fill));
      });
    }
  }

  private fontOf({ style }: Span): Font {
    return this.fonts.of(new Style(style.element));
  }

  private keepsSpaces({ style }: Span): boolean {
    return (
      /^(pre(?!-line)|break)/.test(style.get('white-space')) ||
      style.element.closest('[*|space]')?.getAttribute('xml:space') === 'preserve'
    );
  }

  private faultOf(element: SVGTextElement, count: number): string {
    if (!(this.subject.style instanceof ComputedStyle)) return 'text within a <use>';
    if (/^(vertical|sideways|tb)/.test(this.subject.style.get('writing-mode'))) return 'vertical text';
    if (element.getAttribute('lengthAdjust') === 'spacingAndGlyphs') return 'stretched text';
    return element.getNumberOfChars() === count ? '' : 'text whose characters cannot be counted';
  }

  /** Collapses white space as layout does, so that a character's index here is the browser's. */
  private collect(element: Element, known: Map<Element, Span>, scattered: boolean, runs: Run[]): void {
    const { subject } = this;
    const span = known.get(element) ?? {
      style: element === subject.style.element ? subject.style : new ComputedStyle(element),
    };
    this.spans.set(element, span);
    if (span.style.get('display') === 'none') return;
    if (element.localName === 'textPath') subject.find(hrefOf(element));
    scattered ||= scatters(element);
    for (let node = element.firstChild; node; node = node.nextSibling) {
      if (/^(tspan|textPath|a)$/.test((node as Element).localName))
        this.collect(node as Element, known, scattered, runs);
      if (node.nodeType !== Node.TEXT_NODE && node.nodeType !== Node.CDATA_SECTION_NODE) continue;
      let text = inCase(node.nodeValue!, span.style).replace(/[\t\n\r]/g, ' ');
      if (text.includes(' ') && !this.keepsSpaces(span)) {
        text = text.replace(/ +/g, ' ');
        if (runs.findLast((run) => run.text)?.text.endsWith(' ') ?? true) text = text.replace(/^ /, '');
      }
      runs.push({ span, text, scattered });
    }
  }

  /** WebKit gives the places of such words in the wrong order, so they are set as one, which a canvas orders itself. */
  private joinFrom(first: number, { text, span }: Run): void {
    const words = this.words.splice(first);
    const x = Math.min(...words.map((word) => word.x));
    const advance = Math.max(...words.map((word) => word.x + word.advance)) - x;
    const embedding = span.style.get('direction') === 'rtl' ? '\u202b' : '';
    if (words.length) this.words.push({ ...words[0], text: embedding + text.trim(), x, advance });
  }

  private place(element: SVGTextElement, { span, text, scattered }: Run, offset: number): void {
    const isShifted = !/^(auto|alphabetic)(auto|baseline|)$/.test(
      span.style.get('dominant-baseline') + span.style.get('alignment-baseline'),
    );
    let shift = isShifted ? undefined : 0;
    const add = (word: string, at: number): void => {
      const start = element.getStartPositionOfChar(at);
      const end = element.getEndPositionOfChar(at + word.length - 1);
      const degrees = scattered ? element.getRotationOfChar(at) : 0;
      const advance = Math.hypot(end.x - start.x, end.y - start.y);
      if (!advance) return;
      const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
      if (shift === undefined) {
        // That position is on another baseline than the one that a canvas draws from. The character's cell tells where that is.
        const { x, y, width, height } = element.getExtentOfChar(at);
        const { ascent, descent } = (span.font ??= this.fontOf(span));
        const middle = (y + height / 2 - start.y) * cos - (x + width / 2 - start.x) * sin;
        shift = middle + ((degrees ? ascent + descent : height) * ((ascent - descent) / (ascent + descent) || 0.6)) / 2;
      }
      // A word that runs from right to left starts at its right end.
      const x = degrees ? start.x : Math.min(start.x, end.x);
      this.words.push({ span, text: word, x: x - shift * sin, y: start.y + shift * cos, degrees, advance });
    };
    for (const { 0: found, 1: word, index } of text.matchAll(scattered ? LETTERS : WORDS)) {
      if (scattered || word) add(found, offset + index);
      else for (let i = 0; i < found.length; i++) add(found[i], offset + index + i);
    }
  }
}
