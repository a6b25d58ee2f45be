/** The colours of controls that have the browser's own look. */
import { isFirefox } from '../realm/browser-kind.js';
import { contrast, cssColor, parseColor, WHITE, type Color } from '../css/color.js';
import { memoize } from '../css/values.js';
import type { Box } from '../read/box.js';
import type { Frame } from './frame.js';
import { isDark } from '../read/native-look.js';

/** For each scheme: normal, hovered, pressed and disabled. */
const COLORS = {
  border: ['#767676 #4f4f4f #8d8d8d #7676764d', '#858585 #acacac #6e6e6e #626262'],
  accent: ['#0075ff #005cc8 #3793ff #7676764d', '#99c8ff #d1e6ff #61a9ff #757575'],
  slider: ['#0075ff #005cc8 #3793ff #cbcbcb', '#99c8ff #d1e6ff #61a9ff #757575'],
  field: ['#fff #fff #fff #ffffff99', '#3b3b3b #3b3b3b #3b3b3b #3b3b3b'],
  track: ['#efefef #e5e5e5 #f5f5f5 #efefef4d', '#3b3b3b #3b3b3b #3b3b3b #3b3b3b'],
  button: ['#efefef #e5e5e5 #f5f5f5 #efefef4d', '#6b6b6b #7b7b7b #616161 #363636'],
  buttonBorder: ['#767676 #4f4f4f #8d8d8d #7676764d', '#6b6b6b #7b7b7b #616161 #363636'],
};

const FIREFOX_BORDER = ['#8f8f9d #676774 #484851 #8f8f9d80', '#8f8f9d #b1b1bd #d0d0d7 #75757a'];
const FIREFOX_FACE = ['#e9e9ed #d0d0d7 #b1b1b9 #e9e9ed80', '#2b2a33 #52525e #5b5b66 #2b2a3380'];
const FIREFOX_COLORS: Partial<typeof COLORS> = {
  border: FIREFOX_BORDER,
  buttonBorder: FIREFOX_BORDER,
  button: FIREFOX_FACE,
  track: FIREFOX_FACE,
  field: ['#fff #fff #fff #ffffff80', '#2b2a33 #2b2a33 #2b2a33 #2b2a3380'],
};

export interface Look extends Record<keyof typeof COLORS, Color> {
  dark: boolean;
}

const lighten = memoize((spec: string): Color => parseColor(`hsl(from ${spec})`));

export function lookOf({ element, style }: Box, { hovered, active }: Frame): Look {
  const state = element.matches(':disabled') ? 3 : active.has(element) ? 2 : +hovered.has(element);
  let dark = isDark(style);
  const accent = style.has('accent-color') && state < 3 ? style.color('accent-color') : null;
  const onAccent = accent && (element as HTMLInputElement).matches(':checked,:indeterminate,[type=range],progress');
  // An accent that would be lost on its scheme's background gets the other scheme.
  const [onLight, onDark] = accent ? [contrast(accent, WHITE), contrast(accent, [59, 59, 59, 1])] : [];
  if (onAccent && (dark ? onDark! < 3 && onDark! < onLight! : onLight! < 3 && onLight! < onDark!)) dark = !dark;
  const look = { dark } as Look;
  const colors = isFirefox() ? { ...COLORS, ...FIREFOX_COLORS } : COLORS;
  for (const name of Object.keys(COLORS) as (keyof typeof COLORS)[])
    look[name] = parseColor(colors[name][+dark].split(' ')[state]);
  const change = [0, -11, 11][state] * (dark ? -1 : 1);
  if (accent) look.accent = look.slider = change ? lighten(`${cssColor(accent)} h s calc(l + ${change})`) : accent;
  return look;
}
