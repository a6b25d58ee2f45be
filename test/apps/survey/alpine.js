import Alpine from 'alpinejs';

export const stages = ['element'];
export const state = {};
export function mount(root) {
  Alpine.magic('state', () => state);
  root.innerHTML = `<div x-data="{ open: false, name: '' }" x-effect="Object.assign($state, { open, name })" @keydown.escape.window="open = false">
    <button @click.stop="open = true">Rename</button>
    <template x-if="open"><p @click.outside="open = false"><input x-model="name"> <b x-text="name"></b></p></template></div>`;
  Alpine.start();
}
export const steps = [
  ['click', 'button'],
  ['click', 'input'],
  ['type', 'Io'],
  ['look'],
  ['click', [400, 400]],
  ['look'],
  ['click', 'button'],
  ['press', 'Escape'],
];
export const done = (s) => s.name === 'Io' && !s.open;
