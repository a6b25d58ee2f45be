/** `holopane doctor`: checks each thing that the Ultralight backend needs, and says how to mend it. */
import { HolopaneError } from '../src/base/errors.js';
import { createHeadless } from './desktop/headless.js';
import { openLibrary } from './ultralight/library.js';
import { requirePeer } from './sdk/peers.js';
import { buildShim } from './sdk/compile.js';
import { findLibraries, findResources, findSDK } from './sdk/locate.js';
import { WorkerProcess } from './server/worker-process.js';

function checkGL(): string {
  const attempts = [
    () =>
      ['glfw-raub', 'webgl-raub'].forEach((name) => requirePeer(name, 'A window')) ??
      'a window, from glfw-raub and webgl-raub',
    () => createHeadless(1, 1) && 'headless WebGL2, from gl',
  ];
  const problems: string[] = [];
  const found = attempts.flatMap((attempt) => {
    try {
      return attempt();
    } catch (error) {
      problems.push((error as Error).message);
      return [];
    }
  });
  if (found.length) return found.join('; ');
  throw new HolopaneError('no-gl', 'Node has no GL, which only `holopane serve` can do without.', problems.join(' '));
}

/** In a process of its own, so that a crash is a finding too. */
async function checkStart(sdk: string): Promise<string> {
  const worker = new WorkerProcess({ sdk });
  await worker.ready;
  worker.stop();
  return 'starts';
}

/** Prints one line for each check. Returns whether the backend can run. */
export async function runDoctor(given: string | undefined, print: (line: string) => void): Promise<boolean> {
  const failed = new Set<string>();
  const sdk = (): string => findSDK(given);
  const checks: [name: string, needs: string[], check: () => string | Promise<string>][] = [
    ['SDK', [], sdk],
    ['Libraries', ['SDK'], () => `${findLibraries(sdk()).length} found`],
    ['ICU data', ['SDK'], () => `in ${findResources(sdk())}`],
    ['Compiler', [], async () => `the shim is compiled, at ${await buildShim()}`],
    ['koffi', [], () => requirePeer<{ version: string }>('koffi', 'The Ultralight backend').version],
    [
      'Version',
      ['Libraries', 'Compiler', 'koffi'],
      async () => `Ultralight ${(await openLibrary(findLibraries(sdk()))).version}`,
    ],
    ['Engine', ['Version', 'ICU data'], () => checkStart(sdk())],
    ['GL', [], checkGL],
  ];
  for (const [name, needs, check] of checks) {
    const say = (status: string, text: string): void => print(`${status.padEnd(6)}${name.padEnd(11)}${text}`);
    const blocker = needs.find((need) => failed.has(need));
    try {
      if (blocker) say('-', `not checked, since it needs: ${blocker}`);
      else say('ok', await check());
      if (blocker) failed.add(name);
    } catch (error) {
      say(name === 'GL' ? 'warn' : 'FAIL', (error as Error).message);
      if (name !== 'GL') failed.add(name);
    }
  }
  return failed.size === 0;
}
