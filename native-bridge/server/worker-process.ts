/** Starts a worker, and reports what it sends and how it ends. */
import { type ChildProcess, fork } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { type Fault, fault, toError } from '../../src/remote/protocol.js';
import type { FromWorker, ToWorker, WorkerSetup } from './worker.js';

/** The command that makes the CLI a worker. */
export const WORKER_COMMAND = 'worker';

export class WorkerProcess extends EventEmitter<{ bytes: [Uint8Array<ArrayBuffer>]; end: [Fault, retry: boolean] }> {
  /** Resolves with the engine's version once it runs. */
  readonly ready: Promise<string>;
  hasEnded = false;
  private readonly child: ChildProcess;

  constructor(setup: WorkerSetup) {
    super();
    // The engine prints warnings, and the server's standard output is its address alone.
    this.child = fork(process.argv[1], [WORKER_COMMAND], { serialization: 'advanced', stdio: ['ignore', 2, 2, 'ipc'] });
    this.ready = new Promise((resolve, reject) => {
      const end = (cause: Fault, retry: boolean): void => {
        if (this.hasEnded) return;
        this.stop();
        reject(toError(cause));
        this.emit('end', cause, retry);
      };
      this.child.on('message', (message: FromWorker) => {
        if ('bytes' in message) this.emit('bytes', message.bytes);
        else if ('version' in message) resolve(message.version);
        else end(message.fault, message.retry);
      });
      const crash = (how: string): void =>
        end(fault('engine-crashed', `The engine's process crashed (${how}).`, "The server's log may say why."), true);
      this.child.on('exit', (code, signal) => crash(signal ?? `exit code ${code}`));
      this.child.on('error', (error) => crash(error.message));
    });
    this.send(setup);
  }

  /** `onSent` is called once the message has left this process. Returns false if many wait. */
  send(message: ToWorker, onSent: () => void = () => {}): boolean {
    return this.hasEnded || this.child.send(message, onSent);
  }

  stop(): void {
    this.hasEnded = true;
    this.child.kill('SIGKILL');
  }
}
