import { ConfigProvider, DatePicker, Rate, Slider, Tabs } from 'antd';

export const stages = ['page', 'children'];
export const state = {};
export const App = ({ container }) => (
  <ConfigProvider getPopupContainer={() => container}>
    <DatePicker onChange={(date) => (state.day = date.date())} /> <Rate onChange={(stars) => (state.stars = stars)} />
    <Tabs
      onChange={(tab) => (state.tab = tab)}
      items={['Hull', 'Engine'].map((key) => ({ key, label: key, children: `About the ${key}` }))}
    />
    <Slider style={{ width: 300 }} defaultValue={10} step={10} onChange={(power) => (state.power = power)} />
  </ConfigProvider>
);
export const steps = [
  ['click', '.ant-picker'],
  ['look'],
  ['click', '.ant-picker-cell-in-view|15'],
  ['click', '.ant-rate-star:nth-child(4)'],
  ['click', '[role=tab]|Engine'],
  ['drag', '.ant-slider-handle', 150, 0],
];
export const done = (s) => s.day === 15 && s.stars === 4 && s.tab === 'Engine' && s.power === 60;
