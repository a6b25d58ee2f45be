import Chart from 'chart.js/auto';

export const stages = ['page', 'element'];
export const state = {};
export function mount(root) {
  new Chart(root.appendChild(document.createElement('canvas')), {
    type: 'bar',
    data: {
      labels: ['Mon', 'Tue', 'Wed'],
      datasets: [
        { label: 'Ore', data: [5, 9, 7] },
        { label: 'Gas', data: [4, 8, 3] },
      ],
    },
    options: {
      animation: { duration: 200 },
      onClick: (_, [bar], chart) => Object.assign(state, { bar: bar?.index, gas: chart.isDatasetVisible(1) }),
    },
  });
}
export const steps = [['look'], ['click', [360, 36]], ['click', [330, 200]]];
export const done = (s) => s.bar === 1 && s.gas === false;
