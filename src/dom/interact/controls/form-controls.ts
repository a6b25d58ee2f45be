/** What presses and keys do to sliders, number fields, search fields and radio buttons. */
import type { ScrollbarHover } from '../../realm/input-marks.js';
import { repeating, type Drag } from '../events/context.js';
import { fire, fireChange, setValue } from '../events/dispatch.js';
import { pointInContent, type Point } from '../events/hit-test.js';
import { kindOf, takesTyping } from '../../realm/control-kinds.js';
import { radioGroupOf } from '../focus/tab-order.js';
import { styleOf } from '../../realm/flat-tree.js';
import { isShown } from '../../realm/older-browsers.js';
import { clamp } from '../../../base/math.js';

const THUMB_SIZE = 16;
const SPIN_BUTTON_WIDTH = 15;

const numberOr = (text: string, fallback: number): number =>
  Number.isNaN(parseFloat(text)) ? fallback : parseFloat(text);

function limitsOf(slider: HTMLInputElement): number[] {
  const min = numberOr(slider.min, 0);
  return [min, Math.max(min, numberOr(slider.max, 100))];
}

/** The browser rounds the value to a step. */
const slideTo = (slider: HTMLInputElement, value: number): boolean => setValue(slider, `${+value.toPrecision(15)}`);

/** The value that puts the middle of the thumb at `point`, or `shift` px on from it. It may lie beyond the limits. */
function valueAt(slider: HTMLInputElement, point: Point, shift = 0): number {
  const { writingMode, direction, appearance } = styleOf(slider);
  const upright = appearance === 'slider-vertical';
  const vertical = upright || writingMode !== 'horizontal-tb';
  const [min, max] = limitsOf(slider);
  const { x, y, width, height } = pointInContent(slider, point);
  const share = ((vertical ? y : x) + shift - THUMB_SIZE / 2) / ((vertical ? height : width) - THUMB_SIZE);
  return min + (max - min) * (upright || direction === 'rtl' ? 1 - share : share);
}

/** Undefined unless `element` is a slider with its thumb under `point`. */
export function sliderThumbAt(element: Element, point: Point): ScrollbarHover | undefined {
  if (kindOf(element) !== 'range') return undefined;
  const slider = element as HTMLInputElement;
  const [a, b] = [-1, 1].map((side) => valueAt(slider, point, (side * THUMB_SIZE) / 2) - slider.valueAsNumber);
  return a * b <= 0 ? { element, vertical: false } : undefined;
}

export function pressSlider(slider: HTMLInputElement, start: Point): Drag {
  const before = slider.value;
  const move = (point: Point): void => void slideTo(slider, valueAt(slider, point));
  move(start);
  return { move, end: () => void (slider.value !== before && fireChange(slider)) };
}

export function sliderKey(slider: HTMLInputElement, key: string): boolean {
  const [min, max] = limitsOf(slider);
  const step = slider.step === 'any' ? (max - min) / 100 : numberOr(slider.step, 1);
  const page = Math.max(step, (max - min) / 10);
  const { direction, writingMode } = styleOf(slider);
  const along = direction === 'rtl' ? -step : step;
  const [across, up] =
    writingMode === 'horizontal-tb' ? [along, step] : [writingMode.endsWith('rl') ? -step : step, -along];
  const moves = { ArrowUp: up, ArrowDown: -up, ArrowRight: across, ArrowLeft: -across, PageUp: page, PageDown: -page };
  const delta = { ...moves, Home: min - max, End: max - min }[key];
  if (delta === undefined) return false;
  if (slideTo(slider, clamp(slider.valueAsNumber + delta, min, max))) fireChange(slider);
  return true;
}

/** Steps a number or date field up or down, and says whether its value changed. */
export function spin(field: HTMLInputElement, sign: number): boolean {
  if (field.readOnly) return false;
  const trial = field.cloneNode() as HTMLInputElement;
  if (field.step !== 'any') trial.stepUp(sign);
  else
    trial.valueAsNumber = clamp(
      (field.valueAsNumber || 0) + sign,
      numberOr(field.min, -Infinity),
      numberOr(field.max, Infinity),
    );
  const data = trial.value;
  const allowed =
    field.type !== 'number' || fire(field, 'InputEvent', 'beforeinput', { inputType: 'insertText', data });
  return allowed && setValue(field, data);
}

/** Where `point` is in the button of the given width that ends a field: -1 in its upper half, 1 in its lower, else 0. */
export function inEndButton(field: HTMLInputElement, point: Point, buttonWidth: number): number {
  const { x, y, width, height } = pointInContent(field, point);
  const fromEnd = styleOf(field).direction === 'rtl' ? x : width - x;
  if (field.readOnly || fromEnd < 0 || fromEnd > buttonWidth) return 0;
  return y < height / 2 ? -1 : 1;
}

/** Whether the page's styles have taken a field's inner button away. No computed style tells. */
function hidesButton(field: HTMLInputElement, pseudoElement: string): boolean {
  const hides = (rule: CSSStyleRule): boolean => {
    if (!rule.selectorText?.includes(pseudoElement)) return [...(rule.cssRules ?? [])].some(hides as never);
    const owners = rule.selectorText.replaceAll(pseudoElement, ':is(*)');
    return [rule.style.appearance, rule.style.display].includes('none') && field.matches(owners);
  };
  const root = field.getRootNode() as Document;
  return [...root.styleSheets, ...root.adoptedStyleSheets].some((sheet) => {
    try {
      return hides(sheet as never);
    } catch {
      // A sheet from another origin.
      return false;
    }
  });
}

/** A press on a number field's spin buttons or on a search field's cross, if it is on one. */
export function pressFieldButton(field: HTMLInputElement, point: Point): Drag | undefined {
  const half = /number|search/.test(field.type) && inEndButton(field, point, SPIN_BUTTON_WIDTH);
  if (!half) return undefined;
  if (field.type === 'search') {
    if (!field.value || hidesButton(field, '::-webkit-search-cancel-button')) return undefined;
    return { end: (cancelled) => void (cancelled || clearSearch(field)) };
  }
  if (styleOf(field).appearance === 'textfield' || hidesButton(field, '::-webkit-inner-spin-button')) return undefined;
  const before = field.value;
  return { ...repeating(() => spin(field, -half)), end: () => void (field.value !== before && fireChange(field)) };
}

export function clearSearch(field: HTMLInputElement): void {
  setValue(field, '');
  fire(field, 'Event', 'search', { cancelable: false });
}

export function radioKey(radio: HTMLInputElement, key: string): boolean {
  if (!key.startsWith('Arrow')) return false;
  const group = radioGroupOf(radio).filter((other) => !other.matches(':disabled') && isShown(other));
  const forwards = key === 'ArrowDown' || key === (styleOf(radio).direction === 'rtl' ? 'ArrowLeft' : 'ArrowRight');
  const next = group.at((group.indexOf(radio) + (forwards ? 1 : -1)) % group.length);
  next?.focus();
  if (next !== radio) next?.click();
  return true;
}

/** Enter in a field: HTML's implicit submission. */
export function submitImplicitly({ form }: HTMLInputElement): void {
  if (!form) return;
  const root = form.getRootNode() as ParentNode;
  const controls = [...root.querySelectorAll<HTMLInputElement>('button,input')].filter((each) => each.form === form);
  const button = controls.find(({ type }) => type === 'submit' || type === 'image');
  if (button) button.click();
  else if (controls.filter(takesTyping).length < 2) form.requestSubmit();
}
