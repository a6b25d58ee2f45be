import type { Picker } from './picker.js';
import { createPopup } from './popup.js';

const STYLES = `
[popover] {
  padding: 8px 10px; border-left: 6px solid #f29900; border-radius: 4px; box-shadow: 0 2px 6px #0005;
  pointer-events: none;
}`;

/** Says why a form was not submitted, until the next key or press. */
export function openValidationMessage(owner: HTMLInputElement): Picker {
  const { box, place, close } = createPopup(owner, STYLES);
  box.role = 'alert';
  box.textContent = owner.validationMessage;
  place();
  return {
    owner,
    box,
    close,
    key() {
      close();
      return false;
    },
  };
}
