import { HolopaneError } from '../base/errors.js';

/** A gamepad, as `navigator.getGamepads()` gives it. A button may also be just its value, from 0 to 1. */
export interface GamepadInput {
  index: number;
  id: string;
  axes: readonly number[];
  buttons: readonly (number | { value: number })[];
}

export interface GamepadState extends GamepadInput {
  axes: number[];
  buttons: number[];
}

/** Of gamepads, and of the axes or the buttons of one. */
export const MOST_CONTROLS = 128;

/** Copies the gamepads that are there. */
export function statesOf(gamepads: Iterable<GamepadInput | null | undefined>): GamepadState[] {
  return [...gamepads].flatMap((pad) => {
    if (!pad) return [];
    const { index, id, axes, buttons } = pad;
    if (!(
      Number.isInteger(index) &&
      index >= 0 &&
      Math.max(index + 1, axes?.length, buttons?.length) <= MOST_CONTROLS
    )) {
      const remedy = `Give each an index below ${MOST_CONTROLS}, and arrays of at most as many axes and buttons.`;
      throw new HolopaneError('bad-option', `The gamepad "${id}" cannot be sent.`, remedy);
    }
    const valueOf = (control: number | { value: number }): number =>
      +(typeof control === 'object' ? control.value : control) || 0;
    return { index, id: String(id), axes: Array.from(axes, valueOf), buttons: Array.from(buttons, valueOf) };
  });
}
