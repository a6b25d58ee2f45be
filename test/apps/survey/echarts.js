import { init } from 'echarts';

export const stages = ['element'];
export const state = {};
export function mount(root) {
  const chart = init(root.appendChild(Object.assign(document.createElement('div'), { style: 'height:400px' })));
  chart.setOption({
    animationDuration: 200,
    tooltip: {},
    xAxis: { data: ['Mon', 'Tue', 'Wed'] },
    yAxis: {},
    series: { type: 'bar', data: [5, 9, 7] },
  });
  chart.on('click', ({ dataIndex }) => (state.bar = dataIndex));
}
export const steps = [['click', [330, 250]]];
export const done = (s) => s.bar === 1;
