import { type Shim, Status } from './shim.js';

const WATCH_MS = 250;

/**
 * The engine stops an endless script by itself, but not an endless layout or chain of promises. This calls `onHang`
 * once the process has used `limitMs` of processor time with the engine never idle, which a busy machine does not cause.
 * Returns the function that ends the watch.
 */
export function watchForHang(shim: Shim, limitMs: number, onHang: () => void): () => void {
  let idleCount = -1;
  let spentMs = 0;
  let usage = process.cpuUsage();
  const timer = setInterval(() => {
    const { user, system } = process.cpuUsage(usage);
    usage = process.cpuUsage();
    const isStuck = shim.status === Status.Busy && idleCount === shim.idleCount;
    // One thread can use no more than the time that has passed; the rest is the host's own.
    spentMs = isStuck ? spentMs + Math.min((user + system) / 1000, WATCH_MS) : 0;
    idleCount = shim.idleCount;
    if (spentMs < limitMs) return;
    clearInterval(timer);
    onHang();
  }, WATCH_MS).unref();
  return () => clearInterval(timer);
}
