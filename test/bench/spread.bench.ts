/** The longest `update()` while a large change is spread over frames, and what many small views cost. */
import { afterAll, expect, test } from 'vitest';
import { figure, markdown, mean, median } from './figures.js';
import { openRunner } from './runner.js';
import { WORKLOADS } from './workloads.js';

const FRAME_BUDGET = 2;
const DASHBOARD = WORKLOADS['A dashboard scrolls'];

const rows = [['With `spread`', 'Updates', 'Median ms', 'Longest ms', 'Longest, in budgets']];
const printed: string[] = [];
afterAll(() => console.log([markdown(rows), ...printed].join('\n\n')));

test.each([
  ...Object.entries(WORKLOADS).flatMap(([name, workload]) =>
    workload.large ? [[name, workload, 'change'] as const] : [],
  ),
  ['The first picture of a dashboard', DASHBOARD, 'first'] as const,
  ['A scale step of a dashboard', DASHBOARD, 'scale'] as const,
])('%s', async (name, workload, what) => {
  const runner = await openRunner('Holopane', workload, { spread: true, frameBudget: FRAME_BUDGET });
  const times: number[] = await runner.run(`bench.spreadOut('${what}')`);
  const working = times.filter((ms) => ms > FRAME_BUDGET / 4);
  const longest = Math.max(...times);
  rows.push([name, `${working.length}`, ...[median(working), longest, longest / FRAME_BUDGET].map(figure)]);
  expect(longest / FRAME_BUDGET).toBeLessThanOrEqual(1);
});

test('ten labels that change cost the same among 200 as alone', async () => {
  const costs: number[] = [];
  for (const count of [10, 200]) {
    const runner = await openRunner('Holopane', { html: '', step: '() => {}' }, { frameBudget: 1000 });
    await runner.run(`bench.showLabels(${count})`);
    await runner.frames(30);
    costs.push(mean((await runner.frames(60)).map(({ cpu }) => cpu)));
  }
  printed.push(`Ten changing labels: ${figure(costs[0])} ms a frame alone, and ${figure(costs[1])} ms among 200.`);
  expect(costs[1] / costs[0]).toBeLessThanOrEqual(1.5);
});
