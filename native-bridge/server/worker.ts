/** The process that runs one client's engine. */
import { type Fault, fault, toFault } from '../../src/remote/protocol.js';
import { decode, encode } from '../../src/remote/wire.js';
import type { UltralightOptions } from '../ultralight/options.js';
import { leaseRuntime } from '../ultralight/start.js';
import { checkRequest } from './check-request.js';

/** `maxMemory` is in MiB. */
export type WorkerSetup = { options: UltralightOptions; maxMemory?: number };
export type ToWorker = WorkerSetup | { bytes: Uint8Array } | { hold: boolean };
export type FromWorker = { version: string } | { bytes: Uint8Array<ArrayBuffer> } | { fault: Fault; retry: boolean };

const MOST_VIEWS = 256;
const MEMORY_CHECK_MS = 50;

const tell = (message: FromWorker): void => void (process.connected && process.send!(message));

/** Pages run on another thread, so even one that does nothing but allocate is seen. */
function watchMemory(maxMemory: number): void {
  setInterval(() => {
    if (process.memoryUsage.rss() <= maxMemory * 2 ** 20) return;
    const cause = `This client's pages took more than ${maxMemory} MiB of the view server's memory, which is the limit.`;
    tell({ fault: fault('out-of-memory', cause, 'Use fewer or smaller views, or raise --max-memory.'), retry: false });
  }, MEMORY_CHECK_MS).unref();
}

async function serveClient({ options, maxMemory }: WorkerSetup): Promise<void> {
  if (maxMemory) watchMemory(maxMemory);
  const { runtime } = await leaseRuntime(options);
  const link = runtime.openLink((notice) => tell({ bytes: encode(notice) }));
  runtime.onHang = () => {
    const cause = 'The engine stopped answering, and was restarted.';
    tell({ fault: fault('endless-script', cause, 'Look for endless work in its pages.'), retry: true });
  };
  process.on('message', (message: ToWorker) => {
    if ('hold' in message) runtime.pump.isHeld = message.hold;
    if (!('bytes' in message)) return;
    try {
      const request = checkRequest(decode(message.bytes));
      if (request.type === 'create' && runtime.views.size >= MOST_VIEWS) {
        throw new RangeError(`A client may have ${MOST_VIEWS} views.`);
      }
      link.send(request);
    } catch (error) {
      const cause = `The view server refused a request. ${toFault(error).message}`;
      tell({
        fault: fault('bad-request', cause, 'Stay within its limits, with the same release at both ends.'),
        retry: false,
      });
    }
  });
  tell({ version: runtime.setup.version });
}

export function runWorker(): void {
  // An ordinary exit would wait for an engine that may be stuck.
  process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
  process.once('message', (setup: WorkerSetup) => {
    serveClient(setup).catch((error: unknown) => tell({ fault: toFault(error), retry: false }));
  });
}
