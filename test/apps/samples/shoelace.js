import '@shoelace-style/shoelace/dist/themes/light.css';
import '@shoelace-style/shoelace/dist/shoelace.js';

export const stages = ['page', 'element'];
export const state = {};
export function mount(root) {
  root.innerHTML = `<div style="display:grid;gap:20px;width:300px"><sl-select id="team" label="Team"><sl-option value="red">Red</sl-option><sl-option value="blue">Blue</sl-option></sl-select>
    <sl-input id="pilot" label="Pilot" clearable></sl-input><sl-range id="speed" value="50" step="10"></sl-range><sl-switch id="assist">Assist</sl-switch>
    <sl-details summary="More">Nothing yet.</sl-details></div>`;
  root.addEventListener('sl-change', ({ target }) => (state[target.id] = target.checked ?? target.value));
}
export const steps = [
  ['click', ['#team', 0.5, 0.7]],
  ['look'],
  ['click', 'sl-option|Blue'],
  ['click', ['#pilot', 0.5, 0.7]],
  ['type', 'Ada'],
  ['drag', '#speed', 85, 0],
  ['click', ['#assist', 0.05]],
  ['click', 'sl-details'],
];
export const done = (s) => s.team === 'blue' && s.pilot === 'Ada' && s.speed === 80 && s.assist;
