import noUiSlider from 'nouislider';
import 'nouislider/dist/nouislider.css';
import { Pane } from 'tweakpane';

export const stages = ['element'];
export const state = { speed: 0, wire: false };
export function mount(root) {
  const pane = new Pane({ container: root });
  pane.addBinding(state, 'speed', { min: 0, max: 100, step: 10 });
  pane.addBinding(state, 'wire');
  const slider = root.appendChild(Object.assign(document.createElement('div'), { style: 'margin:40px;width:300px' }));
  noUiSlider
    .create(slider, { start: 0, step: 10, range: { min: 0, max: 100 } })
    .on('change', ([power]) => (state.power = +power));
}
export const steps = [
  ['drag', '.tp-sldv_t', 24, 0],
  ['click', '.tp-ckbv_w'],
  ['drag', '.noUi-handle', 150, 60],
];
export const done = (s) => s.speed > 50 && s.wire && s.power === 50;
