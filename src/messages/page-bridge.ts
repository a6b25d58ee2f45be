/** The page's side of messaging: its `holopane` object. */

/** Host functions by name. Describe yours with an interface, and give it to `expose` and to `PageBridge`. */
export type HostFunctions = Record<string, (...args: never[]) => unknown>;

type ArgumentsOf<F> = F extends (...args: infer Args) => unknown
  ? [Args] extends [never[]]
    ? never[] extends Args
      ? unknown[]
      : Args
    : Args
  : never;
type ResultOf<F> = F extends (...args: never[]) => infer Result ? Promise<Awaited<Result>> : never;

/** The `holopane` object of a page. `Incoming` is what the host posts, and `Outgoing` what the page posts. */
export interface PageBridge<Host = HostFunctions, Incoming = unknown, Outgoing = unknown> {
  /** Sends `data` to the view's `message` event. Buffers in `transfer` are handed over. */
  postMessage(data: Outgoing, transfer?: Transferable[] | { transfer?: Transferable[] }): void;
  addEventListener(
    type: 'message',
    listener: (event: MessageEvent<Incoming>) => void,
    options?: boolean | AddEventListenerOptions,
  ): void;
  removeEventListener(type: 'message', listener: (event: MessageEvent<Incoming>) => void): void;
  onmessage: ((event: MessageEvent<Incoming>) => void) | null;
  /** Calls a function that the host gave to `view.expose`. Rejects with what it throws. */
  call<Name extends keyof Host & string>(name: Name, ...args: ArgumentsOf<Host[Name]>): ResultOf<Host[Name]>;
  /** The same functions as methods: `await holopane.host.save(slot)`. */
  readonly host: { [Name in keyof Host]: (...args: ArgumentsOf<Host[Name]>) => ResultOf<Host[Name]> };
}

/** What travels between a view and its page. A backend carries it without looking inside. */
export type Packet =
  | [kind: 'message', data: unknown]
  | [kind: 'call', id: string, name: string, args: unknown[]]
  | [kind: 'return', id: string, value: unknown]
  | [kind: 'throw', id: string, error: { name: string; message: string; code?: unknown }];

/**
 * Defines `holopane` on a page's window, and returns the function that delivers a packet to it. `send` must copy or
 * encode its packet before it returns. This function uses nothing from outside itself, so its source text can be run
 * in another engine.
 */
export function installBridge(
  scope: typeof globalThis,
  send: (packet: Packet, transfer?: Transferable[]) => void,
): (packet: Packet) => void {
  // A framework may add its listener some time after `load`. A page that never listens must not pile messages up.
  const BACKLOG_MS = 10_000;
  const target = new scope.EventTarget();
  const calls = new Map<string, [resolve: (value: unknown) => void, reject: (error: Error) => void]>();
  // An answer to the previous page must not settle a call of this one.
  const idPrefix = `${Date.now()}:${scope.performance.now()}:`;
  let callCount = 0;
  let backlog: unknown[] | null = [];
  let backlogSince = 0;
  let onmessage: ((event: Event) => void) | null = null;

  const dispatch = (data: unknown): void => {
    const event = new scope.MessageEvent('message', { data });
    // The constructor turns undefined into null.
    if (data === undefined) Object.defineProperty(event, 'data', { value: data });
    target.dispatchEvent(event);
  };
  const flush = (): void => {
    const held = backlog;
    backlog = null;
    held?.forEach(dispatch);
  };
  const listen = (type: string, listener: EventListener, options?: AddEventListenerOptions): void => {
    target.addEventListener(type, listener, options);
    if (type === 'message' && backlog) void Promise.resolve().then(flush);
  };
  const callHandler = (event: Event): void => onmessage?.(event);
  const call = (name: string, ...args: unknown[]): Promise<unknown> =>
    new scope.Promise((resolve, reject) => {
      const id = idPrefix + callCount++;
      calls.set(id, [resolve, reject]);
      try {
        send(['call', id, name, args]);
      } catch (error) {
        calls.delete(id);
        reject(error);
      }
    });

  const holopane = {
    postMessage(data: unknown, transfer?: Transferable[] | { transfer?: Transferable[] }): void {
      send(['message', data], Array.isArray(transfer) ? transfer : transfer?.transfer);
    },
    addEventListener: listen,
    removeEventListener: target.removeEventListener.bind(target),
    get onmessage(): typeof onmessage {
      return onmessage;
    },
    set onmessage(handler) {
      onmessage = handler;
      listen('message', callHandler);
    },
    call,
    // With a `then`, awaiting the object would call the host.
    host: new Proxy(
      {},
      { get: (_, name) => (typeof name === 'string' && name !== 'then' ? call.bind(null, name) : undefined) },
    ),
  };
  Object.defineProperty(scope, 'holopane', { value: holopane, configurable: true, writable: true });

  return (packet) => {
    if (packet[0] === 'message') {
      if (!backlog) return dispatch(packet[1]);
      if (backlog.push(packet[1]) === 1) backlogSince = Date.now();
      else if (Date.now() - backlogSince > BACKLOG_MS) flush();
      return;
    }
    const settle = calls.get(packet[1]);
    calls.delete(packet[1]);
    if (packet[0] === 'throw') settle?.[1](Object.assign(new scope.Error(packet[2].message), packet[2]));
    else settle?.[0](packet[2]);
  };
}
