/** The koffi binding of the C shim. */
import type Koffi from 'koffi';
import { HolopaneError } from '../../src/base/errors.js';
import { requirePeer } from '../sdk/peers.js';
import { EventReader, Op, RecordWriter } from './records.js';

export const Status = { Idle: 0, Busy: 1, Asking: 2, NoThread: 3 } as const;

/** The object that a named call is made on: the configuration being filled in, the renderer, or a view by its id. */
export type CallTarget = 'config' | 'renderer' | number;
/** A plain number is an integer. */
export type CallArgument = boolean | number | string | { double: number } | { color: string };

const NO_NUMBERS: number[] = [];
const RENDER = [1];

/** Posts operations to the engine's thread, and collects its events. */
export class Shim {
  /** The engine's thread as of the last exchange. */
  status: number = Status.Idle;
  isIdle = true;
  /** Grows each time that the thread is found idle. */
  idleCount = 0;
  /** Answers the open question. Without a `type`, there is no such thing. */
  readonly answer: (bytes: Uint8Array | null, size: number, type: string | null) => void;
  /** Sets a variable of the real environment. Null removes it. */
  readonly setVariable: (name: string, value: string | null) => void;
  /** Where these bytes are in memory. */
  readonly addressOf: (bytes: Uint8Array) => number;
  private readonly trade: (bytes: Uint8Array, size: number, wait: number, out: Uint8Array, capacity: number) => void;
  private readonly writer = new RecordWriter();
  private readonly events = new EventReader(2 ** 19);

  constructor(path: string) {
    const library = requirePeer<typeof Koffi>('koffi', 'The Ultralight backend').load(path);
    this.trade = library.func('void hp_exchange(void *, uint32_t, double, void *, uint32_t)');
    this.answer = library.func('void hp_answer(void *, uint32_t, const char *)');
    this.addressOf = library.func('double hp_address(void *)');
    this.setVariable = library.func('void hp_set_variable(const char *, const char *)');
  }

  get hasPosts(): boolean {
    return this.writer.size > 0;
  }

  post(
    type: number,
    view = 0,
    n: readonly number[] = NO_NUMBERS,
    a: string | Uint8Array = '',
    b: string | Uint8Array = '',
  ): void {
    this.writer.add(type, view, n, a, b);
  }

  postTick(render: boolean): void {
    this.writer.add(Op.Tick, 0, render ? RENDER : NO_NUMBERS, '', '');
  }

  /** Posts a call of an engine function that takes one object and at most one argument. */
  call(target: CallTarget, name: string, value?: CallArgument): void {
    const on = target === 'config' ? 0 : target === 'renderer' ? 2 : 1;
    const post = (kind: number, number = 0, text = ''): void =>
      this.post(Op.Call, typeof target === 'number' ? target : 0, [on, kind, number], name, text);
    if (value === undefined) post(0);
    else if (typeof value === 'string') post(3, 0, value);
    else if (typeof value !== 'object') post(1, Number(value));
    else if ('double' in value) post(2, value.double);
    else post(4, 0, value.color);
  }

  /** Hands over what was posted, and waits at most `wait` ms for it. The events are valid until the next exchange. */
  exchange(wait: number): EventReader {
    let { events } = this;
    const { writer } = this;
    this.trade(writer.bytes, writer.size, wait, events.bytes, events.capacity);
    writer.clear();
    while (!events.fits) {
      events = new EventReader(events.words[0] + 65_536);
      this.trade(writer.bytes, 0, 0, events.bytes, events.capacity);
    }
    this.status = events.words[1];
    this.isIdle = this.status === Status.Idle;
    if (this.isIdle) this.idleCount++;
    else if (this.status === Status.NoThread) {
      throw new HolopaneError('no-thread', "Ultralight's thread could not start.", 'Raise the thread or memory limit.');
    }
    return events;
  }
}
