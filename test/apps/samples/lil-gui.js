import GUI from 'lil-gui';

export const stages = ['page', 'element'];
export const state = { speed: 50, wire: false, mode: 'walk', name: 'rover', tint: '#ff8800' };
export function mount(container) {
  const gui = new GUI({ container, width: 400 });
  gui.add(state, 'speed', 0, 100, 10);
  gui.add(state, 'wire');
  gui.add(state, 'mode', ['walk', 'fly']);
  gui.add(state, 'name');
  gui.addFolder('Look').addColor(state, 'tint');
}
export const steps = [
  ['drag', '.lil-slider', 48, 0],
  ['click', '[type=checkbox]'],
  ['click', 'select'],
  ['press', 'ArrowDown'],
  ['press', 'Enter'],
  ['click', '.lil-string input'],
  ['type', ' 2'],
  ['look'],
  ['click', '.lil-title|Look'],
];
export const done = (s) => s.speed === 80 && s.wire && s.mode === 'fly' && s.name === 'rover 2';
