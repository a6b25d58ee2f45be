/** How the options reach Ultralight's configuration, of the renderer and of each view. */
import { resolve } from 'node:path';
import { HolopaneError } from '../../src/base/errors.js';
import { RESOURCE_PREFIX } from './files.js';
import type { UltralightOptions } from './options.js';
import type { CallArgument, Shim } from './shim.js';

/** What an option may be, in words, and its argument for the setter if it is that. */
type Kind = [words: string, convert: (value: unknown) => CallArgument | undefined];
/** `only` is the major version that has the setter, if not both do. */
type Setting = [setter: string, kind: Kind, only?: 1 | 2];
/** Arguments by the ends of their setters' names. */
export type Calls = Record<string, CallArgument | undefined>;

const number = (most: number, toArgument: (value: number) => CallArgument): Kind => [
  `a number from 0 to ${most}`,
  (value) => (typeof value === 'number' && value >= 0 && value <= most ? toArgument(value) : undefined),
];
const oneOf = (numbers: Record<string, number>): Kind => [
  `one of ${Object.keys(numbers).join(', ')}`,
  (value) => (Object.hasOwn(numbers, String(value)) ? numbers[String(value)] : undefined),
];
const COUNT = number(2 ** 32 - 1, Math.floor);
const AMOUNT = number(100, (double) => ({ double }));
const TIME = number(3_600_000, (ms) => ({ double: ms / 1000 }));
const FLAG = oneOf({ false: 0, true: 1 });
const TEXT: Kind = ['text', (value) => (typeof value === 'string' ? value : undefined)];
const HEADER: Kind = [
  'one line of ASCII text',
  (value) => (typeof value === 'string' && /^[ -~]*$/.test(value) ? value : undefined),
];

const RENDERER: Record<string, Setting> = {
  fontHinting: ['FontHinting', oneOf({ smooth: 0, normal: 1, monochrome: 2 })],
  fontGamma: ['FontGamma', AMOUNT],
  memoryCacheSize: ['MemoryCacheSize', COUNT],
  rendererThreads: ['NumRendererThreads', COUNT],
  pageCacheSize: ['PageCacheSize', COUNT],
  ramSize: ['OverrideRAMSize', COUNT],
  minLargeHeapSize: ['MinLargeHeapSize', COUNT],
  minSmallHeapSize: ['MinSmallHeapSize', COUNT],
  maxUpdateTime: ['MaxUpdateTime', TIME],
  recycleDelay: ['RecycleDelay', TIME],
  bitmapAlignment: ['BitmapAlignment', oneOf({ 0: 0, 4: 4, 8: 8, 16: 16, 32: 32, 64: 64 })],
  forceRepaint: ['ForceRepaint', FLAG],
  maxHeapSize: ['MaxHeapSize', COUNT, 2],
  memoryProfile: ['MemoryProfile', oneOf({ balanced: 0, 'low-memory': 1, performance: 2 }), 2],
  idleCollection: ['IdleGCEnabled', FLAG, 2],
  effectQuality: ['EffectQuality', oneOf({ low: 0, medium: 1, high: 2 }), 2],
  fontContrast: ['FontContrast', AMOUNT, 2],
  fontStemDarkening: ['FontStemDarkening', AMOUNT, 2],
  fontEmbolden: ['FontEmbolden', AMOUNT, 2],
  animationTimerDelay: ['AnimationTimerDelay', TIME, 1],
  scrollTimerDelay: ['ScrollTimerDelay', TIME, 1],
};

const VIEW: Record<string, Setting> = {
  userAgent: ['UserAgent', HEADER],
  images: ['EnableImages', FLAG],
  colorScheme: ['PreferredColorScheme', oneOf({ light: 1, dark: 2 }), 2],
  maxFPS: ['MaxRenderFps', COUNT, 2],
  clipboardRead: ['ClipboardReadPolicy', oneOf({ false: 0, true: 2 }), 2],
};

const FONTS: Record<string, Setting> = {
  standard: ['FontFamilyStandard', TEXT],
  serif: ['FontFamilySerif', TEXT],
  sansSerif: ['FontFamilySansSerif', TEXT],
  fixed: ['FontFamilyFixed', TEXT],
  cursive: ['FontFamilyCursive', TEXT, 2],
  fantasy: ['FontFamilyFantasy', TEXT, 2],
  size: ['FontSizeDefault', COUNT, 2],
  fixedSize: ['FontSizeFixed', COUNT, 2],
};

/**
 * The root's or the body's background fills the view, but 2.0's compositor repaints it only inside that element's box.
 * An invisible shadow stretches the box's repaints over the view, and changes no layout.
 */
const WHOLE_VIEW_BACKGROUND = 'html, body { box-shadow: 0 0 0 100vmax transparent }';

function callsFor(table: Record<string, Setting>, options: object, major: number): Calls {
  const calls: Calls = {};
  for (const [name, [setter, [words, convert], only = major]] of Object.entries(table)) {
    const value: unknown = Reflect.get(options, name);
    if (value == null) continue;
    if (only !== major) {
      const [has, lacks] = major === 1 ? ['2.0', '1.4'] : ['1.4', '2.0'];
      throw new HolopaneError(
        'bad-option',
        `Ultralight ${lacks} has no \`${name}\`.`,
        `Leave it out, or use SDK ${has}.`,
      );
    }
    calls[setter] = convert(value);
    if (calls[setter] === undefined) {
      throw new HolopaneError('bad-option', `\`${name}\` is ${String(value)}.`, `Give ${words}.`);
    }
  }
  return calls;
}

/** Throws for an option that is wrong, or that this version of Ultralight lacks. */
export function settingsFor(options: UltralightOptions, major: number): { renderer: Calls; view: Calls } {
  return {
    renderer: {
      ResourcePathPrefix: RESOURCE_PREFIX,
      // Photon's two programs are not in our driver.
      EnablePhoton: major >= 2 ? false : undefined,
      UserStylesheet: `${major >= 2 ? WHOLE_VIEW_BACKGROUND : ''}${options.userStylesheet ?? ''}`,
      CachePath: options.storage && resolve(options.storage),
      ...callsFor(RENDERER, options, major),
    },
    view: { ...callsFor(VIEW, options, major), ...callsFor(FONTS, options.fonts ?? {}, major) },
  };
}

/** Fills in the configuration that was last begun. */
export function configure(shim: Shim, prefix: 'ulConfigSet' | 'ulViewConfigSet', calls: Calls): void {
  for (const [name, value] of Object.entries(calls)) if (value !== undefined) shim.call('config', prefix + name, value);
}
