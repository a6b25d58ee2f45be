/** Loads the shim and the SDK's libraries, once in a process. */
import { setTimeout } from 'node:timers/promises';
import { HolopaneError } from '../../src/base/errors.js';
import { findShim } from '../sdk/find-shim.js';
import { checkVersion } from '../sdk/locate.js';
import { type ShimEvent, Ev, Op } from './records.js';
import { Shim } from './shim.js';

export interface Library {
  shim: Shim;
  version: string;
  major: 1 | 2;
}

/** JavaScriptCore stops threads with a signal, and its default, SIGUSR1, is the one that opens Node's inspector. */
const GC_SIGNAL = '40';
const XLIB = 'libX11.so.6';
const EXIT_WAIT_MS = 1000;

let shim: Shim | undefined;

/** Throws unless all of `libraries` load, are of a known version and have every function that the shim calls. */
export async function openLibrary(libraries: string[], needsSystemFonts = false): Promise<Library> {
  if (!shim) {
    const loaded = (shim = new Shim(await findShim()));
    // The engine's static destructors must not run under a tick.
    process.once('exit', () => loaded.exchange(EXIT_WAIT_MS));
  }
  if (process.platform === 'linux') shim.setVariable('JSC_SIGNAL_FOR_GC', GC_SIGNAL);
  // Some SDK builds bring a libxcb of their own. An Xlib that is loaded with them binds to it, and then crashes Mesa.
  if (process.platform === 'linux') shim.post(Op.OpenLibrary, 0, [], XLIB);
  for (const path of libraries) shim.post(Op.OpenLibrary, 0, [], path);
  shim.post(Op.Bind);
  if (needsSystemFonts) shim.post(Op.CheckFonts);
  let hasFonts = true;
  let version: string | undefined;
  let unloadable: string | undefined;
  const missing: string[] = [];
  const handle = ({ type, n, a, b }: ShimEvent): void => {
    if (type === Ev.Version) version = `${a}`;
    else if (type === Ev.NoFonts) hasFonts = false;
    else if (type === Ev.Failure && n[0]) missing.push(`${a}`);
    else if (type === Ev.Failure && `${a}` !== XLIB) unloadable ??= `The Ultralight library ${a} did not load: ${b}.`;
  };
  do {
    await setTimeout(1);
    shim.exchange(0).forEach({ handle });
  } while (!shim.isIdle);
  const remedy = `Use an unchanged SDK for ${process.platform} ${process.arch}, and install what its libraries need.`;
  if (unloadable) throw new HolopaneError('missing-library', unloadable, remedy);
  if (!hasFonts) {
    const cause = 'The system has no fonts, and Ultralight cannot lay a page out without one.';
    throw new HolopaneError('no-fonts', cause, 'Install some, such as fonts-liberation, or give a `fontLoader`.');
  }
  const major = version === undefined ? undefined : checkVersion(version);
  if (version && major && !missing.length) return { shim, version, major };
  throw new HolopaneError(
    'missing-library',
    `The Ultralight libraries lack ${missing.slice(0, 3).join(', ')}.`,
    remedy,
  );
}
