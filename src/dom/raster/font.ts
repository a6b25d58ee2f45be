import type { Rect } from '../geometry/rects.js';
import type { Scratch } from '../host/scratch.js';
import type { Style } from '../css/style.js';
import type { PageWatcher } from '../watch/page-watcher.js';
import { commaList, memoize, unquote } from '../css/values.js';
import { createContext, sharedContext, uniqueKey, type Context2D } from './canvas.js';
import { Group } from '../watch/impact.js';

const STRETCH =
  'ultra-condensed extra-condensed condensed semi-condensed normal semi-expanded expanded extra-expanded ultra-expanded';
const STRETCH_PERCENT = [50, 62.5, 75, 87.5, 100, 112.5, 125, 150, 200];
/** Canvas has no setting for these, but takes them from its own element's style if that is in a document. */
const FEATURES = ['font-feature-settings', 'font-variation-settings', 'font-variant-numeric', 'font-variant-ligatures'];
const NUMERIC_TAGS: Record<string, string> = {
  'tabular-nums': '"tnum"',
  'proportional-nums': '"pnum"',
  'oldstyle-nums': '"onum"',
  'lining-nums': '"lnum"',
  'slashed-zero': '"zero"',
  'diagonal-fractions': '"frac"',
  ordinal: '"ordn"',
  none: '"liga" 0,"clig" 0,"calt" 0',
  'no-common-ligatures': '"liga" 0,"clig" 0',
  'no-contextual': '"calt" 0',
  'discretionary-ligatures': '"dlig"',
};

/** From this scale up, Chromium stops fitting the glyphs of installed fonts to pixels. It still fits web fonts. */
export const UNHINTED_FROM = 1.5;

/** Characters that stay upright in vertical text. */
export const UPRIGHT =
  /[\u1100-\u11ff\u2e80-\u3007\u3012-\u30fb\u30fd-\ud7ff\uf900-\ufaff\uff01-\uff07\uff0a-\uff3a\u{1f000}-\u{3ffff}]/u;
const NUMBER = /^(?=..)[$€£]?\d[\d.,]*[%°]?$/;
const SAMPLE = 'Hamburgefonts';

/** Whether a `font-family` list names a web font that has loaded. */
export function usesWebFont(families: string, document: Document): boolean {
  const names = commaList(families).map((family) => unquote(family).toLowerCase());
  return [...document.fonts].some(
    (face) => face.status === 'loaded' && names.includes(unquote(face.family).toLowerCase()),
  );
}

export interface WordMetrics {
  advance: number;
  /** Around the start of the baseline. */
  ink: Rect;
}

/** A computed font, as canvas 2D draws it. */
export class Font {
  readonly key = uniqueKey();
  readonly ascent: number;
  readonly descent: number;
  private measuring?: Context2D;
  private sameUnhinted?: boolean;

  constructor(
    private readonly settings: Record<string, string>,
    readonly context: () => Context2D,
    readonly isWebFont: boolean,
  ) {
    // Once Chromium has loaded an SVG image, it measures fonts as for a screen of scale 1 until the next layout.
    const dense = devicePixelRatio >= UNHINTED_FROM && !isWebFont;
    const metrics = this.measureAs('x', dense);
    this.ascent = Math.round(metrics.fontBoundingBoxAscent);
    this.descent = Math.round(metrics.fontBoundingBoxDescent);
  }

  readonly measure = memoize((text): WordMetrics => {
    const metrics = this.forMeasuring().measureText(text);
    const { actualBoundingBoxLeft, actualBoundingBoxAscent, actualBoundingBoxRight, actualBoundingBoxDescent } =
      metrics;
    return {
      advance: metrics.width,
      ink: {
        left: -actualBoundingBoxLeft,
        top: -actualBoundingBoxAscent,
        right: actualBoundingBoxRight,
        bottom: actualBoundingBoxDescent,
      },
    };
  });

  /**
   * Where each character of a number starts, if setting them one by one gives the `width` that the browser found. A
   * counter then needs no new raster for each value.
   */
  placeDigits(text: string, width: number): number[] | null {
    const starts = this.digitsOf(text);
    return starts && Math.abs(starts.pop()! - width) < 0.05 ? starts : null;
  }

  /** The width of a word, which for a number needs no new measuring. */
  advanceOf(text: string): number {
    return this.digitsOf(text)?.pop() ?? this.measure(text).advance;
  }

  /** Where each character of a number starts, and where the last ends. */
  private digitsOf(text: string): number[] | null {
    if (!NUMBER.test(text)) return null;
    const starts = [0];
    for (let i = 1; i < text.length; i++) {
      const pair = text.slice(i - 1, i + 1);
      starts.push(starts[i - 1] + this.measure(pair).advance - this.measure(text[i]).advance);
    }
    starts.push(starts.at(-1)! + this.measure(text.at(-1)!).advance);
    return starts;
  }

  /** False where hinting rounds the glyphs' advances, which the layout then depends on. */
  private get keepsWidthsUnhinted(): boolean {
    if (this.sameUnhinted === undefined) {
      const advance = this.measureAs(SAMPLE, false).width;
      const unhinted = this.measureAs(SAMPLE, true).width;
      this.sameUnhinted = Math.abs(unhinted - advance) < 0.1;
    }
    return this.sameUnhinted;
  }

  /** Sets the font on a context. */
  use(context: Context2D): Context2D {
    return Object.assign(context, this.settings);
  }

  /** After `use`, chooses whether `text` is fitted to pixels, as the browser does at `scale`. */
  hint(context: Context2D, text: string, scale: number): void {
    // Chinese, Japanese and Korean mostly come from a stand-in font, which stays hinted too.
    const unhinted = scale >= UNHINTED_FROM && !this.isWebFont && !UPRIGHT.test(text) && this.keepsWidthsUnhinted;
    context.textRendering = (unhinted ? 'geometricPrecision' : this.settings.textRendering) as CanvasTextRendering;
  }

  /** Setting a font costs more than measuring a word, so each has a canvas for that where it can. */
  private forMeasuring(): Context2D {
    if (this.measuring) return this.measuring;
    const context = this.context();
    const { isConnected, ownerDocument } = context.canvas;
    return isConnected ? this.use(context) : (this.measuring = this.use(createContext(ownerDocument, 1)));
  }

  private measureAs(text: string, unhinted: boolean): TextMetrics {
    const context = this.context();
    context.save();
    this.use(context);
    if (unhinted) context.textRendering = 'geometricPrecision';
    const metrics = context.measureText(text);
    context.restore();
    return metrics;
  }
}

function settingsOf(style: Style): Record<string, string> {
  const percent = style.px('font-stretch', 100) || 100;
  const stretch = STRETCH.split(' ').at(STRETCH_PERCENT.findIndex((step) => step >= percent))!;
  // WebKit's canvas has no settings for these two, and takes them only from the shorthand.
  const caps = /small-caps|petite-caps/.test(style.get('font-variant-caps')) ? 'small-caps' : '';
  const size = style.get('font-size');
  const locale = style.get('-webkit-locale');
  return {
    lang: locale[0] === '"' ? unquote(locale) : 'inherit',
    font: `${style.get('font-style')} ${caps} ${Math.round(style.px('font-weight'))} ${stretch} ${size} ${style.get('font-family')}`,
    fontStretch: stretch,
    fontVariantCaps: style.get('font-variant-caps'),
    fontKerning: style.get('font-kerning'),
    textRendering: style
      .get('text-rendering')
      .replace(/speed|legibility|precision/, (word) => word[0].toUpperCase() + word.slice(1)),
    letterSpacing: `${style.px('letter-spacing', parseFloat(size))}px`,
    direction: 'ltr',
  };
}

function featureStyle(style: Style): string {
  const [features, variations, ...variants] = FEATURES.map((name) =>
    style.get(name) === 'normal' ? '' : style.get(name),
  );
  const tags = [...variants.flatMap((list) => list.split(' ').map((name) => NUMERIC_TAGS[name])), features].filter(
    Boolean,
  );
  if (!tags.length && !variations) return '';
  return `font-feature-settings:${tags.join() || 'normal'};font-variation-settings:${variations || 'normal'}`;
}

const DETAILS = [
  ...FEATURES,
  'font-stretch',
  '-webkit-locale',
  'font-variant-caps',
  'font-kerning',
  'text-rendering',
  'letter-spacing',
];
/** What tells fonts apart beside their family, size, weight and style. */
const detailsOf = Object.assign((style: Style): string => DETAILS.map((name) => style.get(name)).join(), {
  inherits: Group.Text | Group.Other,
});

/** Views without web fonts share their fonts, and so their words in the atlas. */
const systemFonts = new Map<string, Font>();
const MAX_FONTS = 256;

/** The fonts of one document. */
export class Fonts {
  private readonly own = new Map<string, Font>();
  private readonly byStyle = new Map<string, Font>();
  private version = -1;
  private sheetVersion = -1;
  private context: Context2D | null = null;

  constructor(
    private readonly page: PageWatcher,
    private readonly scratch: Scratch,
  ) {}

  /** For `Style.derive`. */
  readonly of = Object.assign(
    (style: Style): Font => {
      const { fontVersion, sheetVersion } = this.page;
      const { byStyle } = this;
      if (this.version !== fontVersion) this.own.clear();
      if (this.version !== fontVersion || this.sheetVersion !== sheetVersion || byStyle.size > MAX_FONTS)
        byStyle.clear();
      this.version = fontVersion;
      this.sheetVersion = sheetVersion;
      const key = `${style.get('font-size')}${style.get('font-weight')}${style.get('font-style')}${style.get('font-family')}${style.derive(detailsOf)}`;
      let font = byStyle.get(key);
      if (!font) byStyle.set(key, (font = this.find(style)));
      return font;
    },
    { inherits: Group.Font | detailsOf.inherits },
  );

  private find(style: Style): Font {
    const { document } = this.page;
    const settings = settingsOf(style);
    const features = featureStyle(style);
    const hasWebFonts = document.fonts.size > 0 || window.document.fonts.size > 0;
    const fonts = hasWebFonts || features ? this.own : systemFonts;
    const key = Object.values(settings).join() + features;
    if (!fonts.has(key)) {
      if (fonts.size >= MAX_FONTS) fonts.clear();
      const pageContext = (): Context2D => (this.context ??= createContext(document));
      fonts.set(
        key,
        new Font(
          settings,
          features ? () => this.featureContext(features) : hasWebFonts ? pageContext : sharedContext,
          usesWebFont(style.get('font-family'), document),
        ),
      );
    }
    return fonts.get(key)!;
  }

  private featureContext(features: string): Context2D {
    const { body } = this.scratch.open(this.page);
    let canvas = [...body.querySelectorAll('canvas')].find((each) => each.title === features);
    if (!canvas) {
      // An animated variable font would otherwise leave a canvas for each step.
      if (body.childElementCount > 16) body.querySelector('canvas')?.remove();
      canvas = body.appendChild(createContext(body.ownerDocument).canvas);
      canvas.title = features;
      canvas.style.cssText = `position:absolute;${features}`;
    }
    return canvas.getContext('2d')!;
  }
}
