/**
 * The main thread's CPU time for a frame, against the same page in a plain tab. `ROWS` picks workloads by a regular
 * expression, `PEERS=none` leaves HTML-in-Canvas out, and `PROFILE=1` writes our CPU profiles to test-results/.
 */
import { afterAll, expect, test } from 'vitest';
import { figure, markdown, mean, median } from './figures.js';
import { openRunner, type Runner } from './runner.js';
import { WORKLOADS } from './workloads.js';

const CONTENDERS = ['Holopane', 'Tab', ...(process.env.PEERS === 'none' ? [] : ['HTML-in-Canvas'])];
const WARM_UP = 30;
const TURNS = 4;
const FRAMES_A_TURN = 12;
/** Work that a large change puts off counts too. */
const FRAMES_AFTER = 21;
const LARGE_CHANGES = 5;

const rows = [['Work', 'Ours', 'Tab', 'Times', 'Target', 'HTML-in-Canvas', 'kB', 'Draws', 'Passes']];
afterAll(() => console.log(`${markdown(rows)}\n\nMain-thread CPU ms for a frame, and our share for the GPU.`));

async function worstFrame(runner: Runner) {
  const frames = await runner.frames(FRAMES_AFTER, (i) => i === 0);
  return [frames.reduce((worst, frame) => (frame.cpu > worst.cpu ? frame : worst))];
}

const chosen = Object.entries(WORKLOADS).filter(([name]) => new RegExp(process.env.ROWS ?? '', 'i').test(name));

test.each(chosen)('%s', async (name, workload) => {
  const { large } = workload;
  const runners: Runner[] = [];
  for (const contender of CONTENDERS) {
    runners.push(await openRunner(contender, workload));
    if (!large) await runners.at(-1)!.frames(WARM_UP);
    await runners.at(-1)!.pause();
  }
  const stopProfile = process.env.PROFILE && (await runners[0].profile(name));
  const samples = runners.map((): any[] => []);
  // They take turns, because the machine's own speed drifts.
  for (let turn = 0; turn < (large ? LARGE_CHANGES : TURNS); turn++) {
    for (const [i, runner] of runners.entries()) {
      samples[i].push(...(await (large ? worstFrame(runner) : runner.frames(FRAMES_A_TURN))));
      await runner.pause();
    }
  }
  if (stopProfile) await stopProfile();
  const of = (i: number, key: string) => (large ? median : mean)(samples[i].map((sample) => sample[key]));
  const [ours, tab, peer] = runners.map((_, i) => of(i, 'cpu'));
  const target = large ? 3 : 2;
  const gpu = [of(0, 'bytes') / 1000, of(0, 'draws'), of(0, 'passes')].map((value) => value.toFixed(0));
  const first = large ? ` (first ${figure(samples[0][0].cpu)} and ${figure(samples[1][0].cpu)})` : '';
  rows.push([name + first, ...[ours, tab, ours / tab].map(figure), `${target}`, peer ? figure(peer) : '', ...gpu]);
  expect(of(0, 'draws'), 'The change is drawn').toBeGreaterThan(0);
  expect(ours / tab).toBeLessThanOrEqual(target);
});
