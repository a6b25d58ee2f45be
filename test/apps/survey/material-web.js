import '@material/web/button/filled-button.js';
import '@material/web/select/outlined-select.js';
import '@material/web/select/select-option.js';
import '@material/web/switch/switch.js';

export const stages = ['element'];
export const state = {};
export function mount(root) {
  root.innerHTML = '<md-filled-button>More</md-filled-button><p></p>';
  root.firstChild.onclick = () =>
    (root.lastChild.innerHTML = `<md-switch id="assist"></md-switch>
    <md-outlined-select id="team"><md-select-option value="red">Red</md-select-option><md-select-option value="blue">Blue</md-select-option></md-outlined-select>`);
  root.addEventListener('change', ({ target }) => (state[target.id] = target.selected ?? target.value));
}
export const steps = [
  ['click', 'md-filled-button'],
  ['click', '#assist'],
  ['click', '#team'],
  ['look'],
  ['click', 'md-select-option|Blue'],
];
export const done = (s) => s.assist && s.team === 'blue';
