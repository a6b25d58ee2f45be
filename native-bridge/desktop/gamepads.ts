/** GLFW's gamepads in the standard layout of the Gamepad API. */
import type { GamepadInput } from '../../src/remote/gamepads.js';
import type { GLFW } from './glfw.js';

const JOYSTICKS = Array.from({ length: 16 }, (_, id) => id);
/** GLFW's number for each standard button that follows the triggers: back, start, the sticks, the cross, and home. */
const LATER_BUTTONS = [6, 7, 9, 10, 11, 13, 14, 12, 8];

export const findGamepads = (glfw: GLFW): number[] => JOYSTICKS.filter((id) => glfw.getGamepadState?.(id));

export function readGamepad(glfw: GLFW, index: number): GamepadInput | null {
  const state = glfw.getGamepadState?.(index);
  if (!state) return null;
  const triggers = state.axes.slice(4).map((value) => (value + 1) / 2);
  const buttons = [...state.buttons.slice(0, 6), ...triggers, ...LATER_BUTTONS.map((button) => state.buttons[button])];
  return { index, id: glfw.getGamepadName(index), axes: state.axes.slice(0, 4), buttons };
}
