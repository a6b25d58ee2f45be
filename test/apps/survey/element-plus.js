import { ElOption, ElSelect, ElSlider } from 'element-plus';
import 'element-plus/dist/index.css';
import { createApp, h, reactive } from 'vue';

export const stages = ['element'];
export const state = reactive({ ship: '', power: 0 });
const model = (name) => ({
  modelValue: state[name],
  'onUpdate:modelValue': (value) => (state[name] = value),
  style: 'width:300px;margin:30px',
});
export const mount = (root) =>
  createApp(() => [
    h(ElSelect, model('ship'), () => ['Condor', 'Kite'].map((value) => h(ElOption, { value }))),
    h(ElSlider, { ...model('power'), step: 10 }),
  ]).mount(root);
export const steps = [['click', '.el-select'], ['look'], ['click', 'li|Kite'], ['drag', '.el-slider__button', 150, 0]];
export const done = (s) => s.ship === 'Kite' && s.power === 50;
