/** A calendar and a clock for date, month, week, time and datetime-local fields. */
import type { Picker } from './picker.js';
import { commitValue, trialField } from './date-typing.js';
import { DAY_MS, formatValue, utcDate } from './date-values.js';
import { createPopup, reveal } from './popup.js';

const STYLES = `
[popover] { display: flex; gap: 8px; padding: 8px; border-radius: 4px; text-align: center; line-height: 26px }
.bar { display: flex; justify-content: space-between }
.bar > div { min-width: 26px }
.title { flex: 1; font-weight: bold; white-space: nowrap }
.link { color: light-dark(#1967d2, #8ab4f8); padding: 0 4px }
.grid { display: grid; grid-template-columns: repeat(7, 30px) }
.months { grid-template-columns: repeat(3, 70px); line-height: 36px }
.other { color: GrayText }
.today { box-shadow: inset 0 0 0 1px GrayText }
.chosen, .lit, .today { border-radius: 3px }
.lit { background: #1967d233 }
.column { position: relative; width: 40px; height: 234px; overflow-y: auto; scrollbar-width: none }`;

const DAY_STEPS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -7, ArrowDown: 7 };
const MINUTE_MS = 60_000;
/** Hours, minutes and seconds: how many there are, and how long each is. */
const CLOCK_UNITS = [
  [24, 60 * MINUTE_MS],
  [60, MINUTE_MS],
  [60, 1000],
];

const localNow = (): Date => new Date(Date.now() - new Date().getTimezoneOffset() * MINUTE_MS);

function addMonths(moment: Date, months: number): Date {
  const [year, month] = [moment.getUTCFullYear(), moment.getUTCMonth() + months];
  const day = Math.min(moment.getUTCDate(), utcDate(year, month + 1, 0).getUTCDate());
  return new Date(+utcDate(year, month, day) + (((+moment % DAY_MS) + DAY_MS) % DAY_MS));
}

/** The field's value, or else the allowed moment nearest to now. */
function startingMoment(field: HTMLInputElement): Date {
  const { validity } = trialField(field, formatValue(field.type, localNow()));
  const limit = validity.rangeUnderflow ? field.min : validity.rangeOverflow ? field.max : '';
  const trial = trialField(field, field.value || limit);
  if (!trial.value) return new Date(Math.floor(+localNow() / MINUTE_MS) * MINUTE_MS);
  return field.type === 'month' ? trial.valueAsDate! : new Date(trial.valueAsNumber);
}

const wordsFor = (moment: Date, options: Intl.DateTimeFormatOptions): string =>
  moment.toLocaleDateString(undefined, { ...options, timeZone: 'UTC' });

class DatePicker implements Picker {
  readonly box: HTMLElement;
  readonly close: () => void;
  #popup: ReturnType<typeof createPopup>;
  #moment: Date;
  #original: string;
  #hasClock: boolean;
  #units: number[][];
  /** The clock's column that the arrow keys turn. */
  #column = 0;
  #actions = new Map<Element, () => void>();
  #lit: Element | undefined;

  constructor(readonly owner: HTMLInputElement) {
    this.#popup = createPopup(owner, STYLES);
    ({ box: this.box, close: this.close } = this.#popup);
    this.#moment = startingMoment(owner);
    this.#original = owner.value;
    this.#hasClock = owner.type.includes('time');
    this.#units = CLOCK_UNITS.slice(0, Number(owner.step) % 60 ? 3 : 2);
    this.#draw();
    this.#popup.place();
  }

  hover(target: Element): void {
    if (target === this.#lit) return;
    this.#lit?.classList.remove('lit');
    this.#lit = this.#actions.has(target) ? target : undefined;
    this.#lit?.classList.add('lit');
  }

  press(target: Element): ReturnType<NonNullable<Picker['press']>> {
    return { end: (cancelled) => void (cancelled || this.#actions.get(target)?.()) };
  }

  key({ key, shiftKey }: KeyboardEvent): boolean {
    const { type } = this.owner;
    const step = DAY_STEPS[key];
    if (key === 'Escape' || key === 'Enter' || key === ' ') {
      if (key === 'Escape') commitValue(this.owner, this.#original);
      else this.#choose(this.#moment);
      this.close();
    } else if (step && this.#hasClock && (type === 'time' || shiftKey)) {
      if (Math.abs(step) === 1) this.#column = (this.#column + step + this.#units.length) % this.#units.length;
      else this.#choose(new Date(+this.#moment + Math.sign(step) * this.#unitStep(this.#column)));
    } else if (step && type === 'month')
      this.#choose(addMonths(this.#moment, Math.abs(step) > 1 ? 3 * Math.sign(step) : step));
    else if (step) this.#choose(new Date(+this.#moment + (type === 'week' ? 7 * Math.sign(step) : step) * DAY_MS));
    else if (key.startsWith('Page')) {
      this.#choose(addMonths(this.#moment, (key === 'PageUp' ? -1 : 1) * (shiftKey || type === 'month' ? 12 : 1)));
    } else {
      // The field itself takes digits.
      if (key.length === 1) this.close();
      return false;
    }
    return true;
  }

  #valueAt(moment: Date): string {
    return formatValue(this.owner.type, moment, this.#units.length > 2);
  }

  #allows(moment: Date): boolean {
    const { validity, value } = trialField(this.owner, this.#valueAt(moment));
    return !!value && !validity.rangeUnderflow && !validity.rangeOverflow && (this.#hasClock || !validity.stepMismatch);
  }

  /** How far one row of a clock column goes, in ms. The minutes follow the field's `step`. */
  #unitStep(column: number): number {
    const stepMs = Number(this.owner.step) * 1000;
    const [count, unitMs] = this.#units[column];
    return stepMs > unitMs && stepMs < count * unitMs && stepMs % unitMs === 0 ? stepMs : unitMs;
  }

  #show(moment: Date): void {
    this.#moment = moment;
    this.#draw();
  }

  #choose(moment: Date): void {
    if (this.#allows(moment)) commitValue(this.owner, this.#valueAt(moment));
    this.#show(moment);
  }

  #button(parent: Element, className: string, text: string, action: () => void): HTMLElement {
    const button = this.#popup.add(parent, className, text);
    this.#actions.set(button, action);
    return button;
  }

  #draw(): void {
    const offsets = [...this.box.querySelectorAll('.column')].map(({ scrollTop }) => scrollTop);
    this.#actions.clear();
    this.box.replaceChildren();
    if (this.owner.type !== 'time') this.#drawCalendar(this.#popup.add(this.box, ''));
    if (this.#hasClock) this.#units.forEach((_unit, column) => this.#drawColumn(column, offsets[column] ?? Infinity));
  }

  #drawCalendar(parent: Element): void {
    const { add } = this.#popup;
    const moment = this.#moment;
    const byMonth = this.owner.type === 'month';
    const bar = add(parent, 'bar');
    const turn = (text: string, months: number): unknown =>
      (byMonth && Math.abs(months) < 12) || this.#button(bar, '', text, () => this.#show(addMonths(moment, months)));
    turn('«', -12);
    turn('‹', -1);
    add(bar, 'title', wordsFor(moment, byMonth ? { year: 'numeric' } : { year: 'numeric', month: 'short' }));
    turn('›', 1);
    turn('»', 12);

    const grid = add(parent, byMonth ? 'grid months' : 'grid');
    const choose = (chosen: Date): void => {
      this.#choose(chosen);
      if (!this.#hasClock) this.close();
    };
    const cell = (at: Date, text: string): HTMLElement => {
      const element = this.#allows(at) ? this.#button(grid, '', text, () => choose(at)) : add(grid, 'off', text);
      const unit = byMonth ? 'month' : 'date';
      element.classList.toggle('chosen', this.#valueAt(at) === this.#valueAt(moment));
      element.classList.toggle('today', formatValue(unit, at) === formatValue(unit, localNow()));
      return element;
    };
    if (byMonth) {
      for (let month = 0; month < 12; month++) {
        const at = addMonths(moment, month - moment.getUTCMonth());
        cell(at, wordsFor(at, { month: 'short' }));
      }
    } else {
      const locale = new Intl.Locale(navigator.language) as { getWeekInfo?(): { firstDay: number } };
      const firstDay = this.owner.type === 'week' ? 1 : (locale.getWeekInfo?.().firstDay ?? 1);
      const first = new Date(+moment - (moment.getUTCDate() - 1) * DAY_MS);
      const lead = (first.getUTCDay() - firstDay + 7) % 7;
      const days = Array.from({ length: 42 }, (_, index) => new Date(+first + (index - lead) * DAY_MS));
      for (const day of days.slice(0, 7)) add(grid, 'other', wordsFor(day, { weekday: 'narrow' }));
      for (const day of days)
        cell(day, `${day.getUTCDate()}`).classList.toggle('other', day.getUTCMonth() !== moment.getUTCMonth());
    }

    const links = add(parent, 'bar');
    this.#button(links, 'link', 'Clear', () => {
      commitValue(this.owner, '');
      this.close();
    });
    this.#button(links, 'link', 'Today', () => choose(localNow()));
  }

  #drawColumn(column: number, scrollTop: number): void {
    const [count, unitMs] = this.#units[column];
    const list = this.#popup.add(this.box, 'column');
    const current = ((Math.floor(+this.#moment / unitMs) % count) + count) % count;
    let chosen: HTMLElement | undefined;
    for (let value = 0; value < count; value += this.#unitStep(column) / unitMs) {
      const at = new Date(+this.#moment + (value - current) * unitMs);
      const row = this.#button(list, value === current ? 'chosen' : '', `${value}`.padStart(2, '0'), () =>
        this.#choose(at),
      );
      if (value === current) chosen = row;
    }
    list.scrollTop = Math.min(scrollTop, list.scrollHeight);
    reveal(chosen);
  }
}

export const openDatePicker = (field: HTMLInputElement): Picker => new DatePicker(field);
