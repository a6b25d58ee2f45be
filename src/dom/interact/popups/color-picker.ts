/** A square of shades, a strip of hues and a hex code, for colour fields. */
import { fireChange, setValue } from '../events/dispatch.js';
import { pointInContent, type Point } from '../events/hit-test.js';
import type { Picker } from './picker.js';
import { clamp } from '../../../base/math.js';
import { hexToHsv, hsvToHex, type Hsv } from './color-values.js';
import { createPopup } from './popup.js';

const STYLES = `
[popover] { display: grid; gap: 10px; padding: 10px; border-radius: 4px }
.shades, .hues { position: relative; width: 200px; touch-action: none }
.shades { height: 120px; background-image: linear-gradient(#0000, #000), linear-gradient(90deg, #fff, #fff0) }
.hues { height: 18px; background: linear-gradient(90deg, #f00, #ff0, #0f0, #0ff, #00f, #f0f, #f00) }
.knob {
  position: absolute; top: 50%; width: 10px; height: 10px; margin: -7px; pointer-events: none;
  border: 2px solid #fff; border-radius: 50%; box-shadow: 0 0 0 1px #0008;
}
.code { border-left: 40px solid; padding-left: 10px; font: 15px/22px monospace }`;

/** How each key moves the hue, the saturation and the value. */
const KEY_STEPS: Record<string, Hsv> = {
  ArrowLeft: [0, -0.02, 0],
  ArrowRight: [0, 0.02, 0],
  ArrowUp: [0, 0, 0.02],
  ArrowDown: [0, 0, -0.02],
  PageUp: [-10, 0, 0],
  PageDown: [10, 0, 0],
};

export function openColorPicker(owner: HTMLInputElement): Picker {
  const popup = createPopup(owner, STYLES);
  const { box, add } = popup;
  const [shades, hues, code] = ['shades', 'hues', 'code'].map((name) => add(box, name));
  const [shadeKnob, hueKnob] = [shades, hues].map((parent) => add(parent, 'knob'));
  const original = owner.value;
  let announced = original;
  let hsv = hexToHsv(original);
  let typed = '';

  const draw = (): void => {
    const [hue, saturation, value] = hsv;
    shades.style.backgroundColor = hsvToHex([hue, 1, 1]);
    Object.assign(shadeKnob.style, { left: `${saturation * 100}%`, top: `${(1 - value) * 100}%` });
    hueKnob.style.left = `${hue / 3.6}%`;
    code.style.borderColor = hsvToHex(hsv);
    code.textContent = typed ? `#${typed}` : hsvToHex(hsv);
  };
  const choose = ([hue, saturation, value]: Hsv): void => {
    hsv = [clamp(hue, 0, 360), clamp(saturation, 0, 1), clamp(value, 0, 1)];
    typed = '';
    setValue(owner, hsvToHex(hsv));
    draw();
  };
  const close = (): void => {
    popup.close();
    if (owner.value === announced) return;
    announced = owner.value;
    fireChange(owner);
  };
  draw();
  popup.place();

  return {
    owner,
    box,
    close,
    press(target, start) {
      if (target !== shades && target !== hues) return undefined;
      const move = (point: Point): void => {
        const { x, y, width, height } = pointInContent(target, point);
        choose(target === hues ? [(360 * x) / width, hsv[1], hsv[2]] : [hsv[0], x / width, 1 - y / height]);
      };
      move(start);
      return { move };
    },
    key({ key, ctrlKey, metaKey }) {
      if (key === 'Escape') setValue(owner, original);
      if (key === 'Escape' || key === 'Enter') close();
      else if (KEY_STEPS[key]) choose(hsv.map((part, index) => part + KEY_STEPS[key][index]) as Hsv);
      else if (/^([\da-fA-F#]|Backspace)$/.test(key) && !ctrlKey && !metaKey) {
        typed = key === 'Backspace' ? typed.slice(0, -1) : key === '#' ? '' : typed + key;
        if (typed.length === 6) choose(hexToHsv(`#${typed}`));
        else draw();
      } else return false;
      return true;
    },
  };
}
