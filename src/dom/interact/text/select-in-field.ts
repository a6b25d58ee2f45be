import type { TextField } from '../../realm/input-marks.js';
import type { Point } from '../events/hit-test.js';
import { offsetAt, readSelection, writeSelection, type Span } from './field-selection.js';
import { wordAround } from './select-text.js';

/** Gives the function that selects in `field` up to a point: by character, word or line, as the click count says. */
export function selectInField(field: TextField, clicks: number, extend: boolean): (point: Point) => void {
  let origin: Span | undefined;
  if (extend) origin = [readSelection(field)[0], readSelection(field)[0]];
  return (point) => {
    const { value } = field;
    const at = offsetAt(field, point);
    if (at === undefined) return;
    let unit: Span = [at, at];
    if (clicks > 2 || (clicks > 1 && field.type === 'password')) {
      unit = [value.slice(0, at).lastIndexOf('\n') + 1, value.indexOf('\n', at) + 1 || value.length];
    } else if (clicks > 1) unit = wordAround(value, at, at > 0 && (value[at] ?? '\n') === '\n');
    origin ??= unit;
    writeSelection(field, unit[0] < origin[0] ? [origin[1], unit[0]] : [origin[0], Math.max(unit[1], origin[1])]);
  };
}
