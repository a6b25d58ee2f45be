#!/usr/bin/env node
/** The `holopane` command. */
import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { HolopaneError } from '../src/base/errors.js';
import { runDoctor } from './doctor.js';
import { WORKER_COMMAND } from './server/worker-process.js';
import { startViewServer } from './server/server.js';
import { runWorker } from './server/worker.js';

const USAGE = `Usage:
  holopane doctor [--sdk DIR]   Check what the Ultralight backend needs.
  holopane serve --root DIR     Run Ultralight for browsers, and print the address to connect to.

Options of serve:
  --root DIR            The folder that pages load from.
  --sdk DIR             The Ultralight SDK. Default: the ULTRALIGHT_SDK variable.
  --port N              Default: any free port.
  --host NAME           The address to listen on. Default: 127.0.0.1.
  --allow ORIGIN        An origin that pages may load from. Repeatable. Default: none.
  --origin ORIGIN       A site that may connect, besides those on loopback. Repeatable.
  --cert FILE           With --key FILE, in PEM: serve wss.
  --max-clients N       Default: 8.
  --max-memory MIB      End a client whose pages take more. Default: 2048.
  --script-timeout MS   Stop a script that runs this long. Default: 5000.

The token is random, unless the HOLOPANE_TOKEN variable sets it.`;

const ONE = { type: 'string' } as const;
const MANY = { type: 'string', multiple: true } as const;
const SERVE_OPTIONS = {
  root: ONE,
  sdk: ONE,
  port: ONE,
  host: ONE,
  allow: MANY,
  origin: MANY,
  cert: ONE,
  key: ONE,
  'max-clients': ONE,
  'max-memory': ONE,
  'script-timeout': ONE,
};

const misuse = (cause: string): HolopaneError => new HolopaneError('bad-option', cause, 'See `holopane --help`.');

function wholeNumber(name: string, text: string, least: number, most: number): number {
  if (/^\d+$/.test(text) && +text >= least && +text <= most) return +text;
  throw misuse(`--${name} is "${text}", and must be a whole number from ${least} to ${most}.`);
}

async function serve(args: string[]): Promise<void> {
  const { values } = parseArgs({ args, options: SERVE_OPTIONS });
  const { root, sdk, cert, key, allow = [], origin = [], host = '127.0.0.1', port = '0' } = values;
  if (!root) throw misuse('serve needs --root, the folder that holds the pages.');
  if (!cert !== !key) throw misuse('--cert and --key go together.');
  if (!host) throw misuse('--host is empty.');
  const scriptTimeout = wholeNumber('script-timeout', values['script-timeout'] ?? '5000', 0, 3_600_000);
  const server = await startViewServer({
    ultralight: { root, sdk, allow, scriptTimeout },
    host,
    port: wholeNumber('port', port, 0, 65_535),
    origins: origin,
    maxClients: wholeNumber('max-clients', values['max-clients'] ?? '8', 1, 10_000),
    maxMemory: wholeNumber('max-memory', values['max-memory'] ?? '2048', 0, 2 ** 24),
    token: process.env.HOLOPANE_TOKEN || undefined,
    tls: cert && key ? { cert: readFileSync(cert), key: readFileSync(key) } : undefined,
    log: console.error,
  });
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, server.close);
  console.log(server.address);
}

async function main([command, ...args]: string[]): Promise<void> {
  if (command === WORKER_COMMAND && process.send) return runWorker();
  if (!command || command === 'help' || [command, ...args].some((word) => /^(--help|-h)$/.test(word)))
    return console.log(USAGE);
  if (command === 'serve') return serve(args);
  if (command !== 'doctor') throw misuse(`There is no command "${command}".`);
  const { sdk } = parseArgs({ args, options: { sdk: ONE } }).values;
  if (!(await runDoctor(sdk, console.log))) process.exitCode = 1;
}

main(process.argv.slice(2)).catch((error: Error) => {
  console.error(`holopane: ${error.message}`);
  process.exitCode = 1;
});
