/** `holopane doctor`: checks each thing that the Ultralight backend needs, and says how to mend it. */
import { HolopaneError } from '../src/base/errors.js';
import { RemoteConnection } from '../src/remote/connection.js';
import { type Notice, type OpenLink, toError } from '../src/remote/protocol.js';
import { decode, encode } from '../src/remote/wire.js';
import { StreamEncoder } from '../src/stream/encoder.js';
import { loadWindowPackages } from './desktop/glfw.js';
import { createHeadless } from './desktop/headless.js';
import { openLibrary } from './ultralight/library.js';
import { requirePeer } from './sdk/peers.js';
import { findShim } from './sdk/find-shim.js';
import { findLibraries, findResources, findSDK } from './sdk/locate.js';
import { WorkerProcess } from './server/worker-process.js';

function checkGL(): string {
  const attempts = [
    () => `a window, from ${loadWindowPackages().names}`,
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

const TRIAL_PAGE = '<body style="background:#09f"><h1>Holopane</h1>';
const TRIAL_VIEW = { width: 200, height: 100, deviceScale: 1, transparent: false, background: 'white', scripts: true };

/** Loads and draws a page, by the way that an app's takes. In a process of its own, so that a crash is a finding too. */
async function checkPage(sdk: string): Promise<string> {
  const worker = new WorkerProcess({ options: { sdk } });
  try {
    const major = parseInt(await worker.ready);
    const open: OpenLink = (receive) => {
      worker.on('bytes', (bytes) => receive(decode(bytes) as Notice));
      worker.on('end', (fault) => receive({ type: 'lost', fault, restarted: false }));
      return { send: (request) => void worker.send({ bytes: encode(request) }), tick() {}, close() {} };
    };
    const sink = new StreamEncoder();
    const connection = new RemoteConnection(sink, open, { major, accelerated: major >= 2 });
    const page = connection.createPage({ ...TRIAL_VIEW, accelerated: true }, { emit() {} });
    await page.load({ html: TRIAL_PAGE });
    const hasText = await page.evaluate('document.querySelector("h1").offsetHeight > 0');
    do page.paint();
    while (await page.settled());
    if (connection.ended) throw toError(connection.ended);
    if (hasText && page.target) return 'starts, and has loaded and drawn a page';
    throw new HolopaneError('no-picture', 'Ultralight starts, but drew no page.', 'Use an unchanged SDK.');
  } finally {
    worker.stop();
  }
}

/** Prints one line for each check. Returns whether the backend can run. */
export async function runDoctor(given: string | undefined, print: (line: string) => void): Promise<boolean> {
  const failed = new Set<string>();
  const sdk = (): string => findSDK(given);
  const checks: [name: string, needs: string[], check: () => string | Promise<string>][] = [
    ['SDK', [], sdk],
    ['Libraries', ['SDK'], () => `${findLibraries(sdk()).length} found`],
    ['ICU data', ['SDK'], () => `in ${findResources(sdk())}`],
    ['Compiler', [], async () => `the shim is ready, at ${await findShim()}`],
    ['koffi', [], () => requirePeer<{ version: string }>('koffi', 'The Ultralight backend').version],
    [
      'Version',
      ['Libraries', 'Compiler', 'koffi'],
      async () => `Ultralight ${(await openLibrary(findLibraries(sdk()))).version}`,
    ],
    ['Engine', ['Version', 'ICU data'], () => checkPage(sdk())],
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
