import Swal from 'sweetalert2';
import tippy from 'tippy.js';
import 'tippy.js/dist/tippy.css';

export const stages = ['element'];
export const state = {};
export function mount(root) {
  root.innerHTML = '<button style="margin:410px 0 0 520px">Scrap</button>';
  tippy(root.firstChild, { content: 'Sells the ship for its metal', placement: 'bottom' });
  root.firstChild.onclick = async () =>
    (state.answer = (await Swal.fire({ text: 'Sure?', showCancelButton: true })).isConfirmed);
}
export const steps = [
  ['move', 'button'],
  ['look'],
  ['click', 'button'],
  ['move', [10, 10]],
  ['look'],
  ['click', '.swal2-confirm'],
];
export const done = (s) => s.answer;
