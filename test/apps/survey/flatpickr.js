import flatpickr from 'flatpickr';
import 'flatpickr/dist/flatpickr.css';

export const stages = ['element'];
export const state = {};
export function mount(root) {
  root.innerHTML = '<input style="margin-top:380px">';
  flatpickr(root.firstChild, { defaultDate: '2020-05-01', onChange: (_, date) => (state.date = date) });
}
export const steps = [
  ['click', 'input'],
  ['look'],
  ['click', '.flatpickr-day|15'],
  ['click', 'input'],
  ['click', [500, 100]],
];
export const done = (s) => s.date === '2020-05-15';
