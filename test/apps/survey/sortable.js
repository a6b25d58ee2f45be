import Sortable from 'sortablejs';

export const stages = ['element'];
export const state = {};
export function mount(root) {
  root.innerHTML = ['Ore', 'Gas', 'Ice']
    .map((name) => `<div style="padding:15px;border:1px solid">${name}</div>`)
    .join('');
  Sortable.create(root, { forceFallback: true, onEnd: ({ newIndex }) => (state.place = newIndex) });
}
export const steps = [['drag', '.app>div|Ore', 0, 112]];
export const done = (s) => s.place === 2;
