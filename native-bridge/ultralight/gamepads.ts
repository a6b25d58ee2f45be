import type { GamepadState } from '../../src/remote/gamepads.js';
import { Op } from './records.js';
import type { Shim } from './shim.js';

const Kind = { Connected: 0, Disconnected: 1, Axis: 2, Button: 3 } as const;

const isSamePad = (a: GamepadState, b: GamepadState): boolean =>
  a.index === b.index && a.id === b.id && a.axes.length === b.axes.length && a.buttons.length === b.buttons.length;

/** Posts the events that lead from one state of all gamepads to the next. */
export function postGamepadChanges(shim: Shim, before: GamepadState[], now: GamepadState[]): void {
  for (const old of before) {
    if (!now.some((pad) => isSamePad(pad, old))) shim.post(Op.Gamepad, 0, [Kind.Disconnected, old.index]);
  }
  for (const pad of now) {
    const old = before.find((other) => isSamePad(pad, other));
    const post = (kind: number, values: number[], was: number[] = []): void =>
      values.forEach((value, i) => value === (was[i] ?? 0) || shim.post(Op.Gamepad, 0, [kind, pad.index, i, value]));
    if (!old) shim.post(Op.Gamepad, 0, [Kind.Connected, pad.index, pad.axes.length, pad.buttons.length], pad.id);
    post(Kind.Axis, pad.axes, old?.axes);
    post(Kind.Button, pad.buttons, old?.buttons);
  }
}
