/** The records that pass between Node and the shim. `shim/records.h` names the same numbers. */

/** Each comment lists a record's numbers, then its two byte strings after a bar. */
export const Op = {
  /** | path */
  OpenLibrary: 1,
  Bind: 2,
  NewConfig: 3,
  /** persistent, whether the app loads the fonts | session name */
  Start: 4,
  NewViewConfig: 5,
  /** width, height, accelerated, scripts | UTF-16 source that runs first in each of its pages */
  CreateView: 6,
  DestroyView: 7,
  /** target, kind of argument, number | function name, text */
  Call: 8,
  /** width, height, scale */
  Resize: 9,
  /** type, x, y, button */
  Mouse: 10,
  /** delta x, delta y, x, y */
  Scroll: 11,
  /** type, modifiers, virtual key, keypad, repeat | text */
  Key: 12,
  /** | text */
  InsertText: 13,
  /** time limit in seconds | UTF-16 source */
  SetScript: 14,
  /** channel | bytes */
  Deliver: 15,
  /** id, channel of the value, channel of an exception | UTF-16 source */
  Evaluate: 16,
  /** render */
  Tick: 17,
  /** reader */
  Replay: 18,
  /** id */
  Mark: 19,
  /** Asks for `LoadEnded`, even if no load begins. */
  AwaitLoad: 20,
  /** Asks for `NoFonts`, if the system has none. */
  CheckFonts: 21,
  /** channel, address, size, id */
  Share: 22,
  /** id, width, height | name, RGBA pixels for the CPU renderer or none */
  SetImage: 23,
  /** id | name */
  RemoveImage: 24,
  /** kind, gamepad, then the counts of axes and buttons, or one's number and value | the gamepad's name */
  Gamepad: 25,
  /** the view that shows the inspector */
  Inspect: 26,
} as const;

export const Ev = {
  /** 0 for a library or 1 for a function | its name, the system's message */
  Failure: 1,
  /** | version */
  Version: 2,
  /** level | text */
  Log: 3,
  /** | path */
  AskFile: 4,
  AskClipboard: 5,
  /** | text */
  Copied: 6,
  /** the reader of a replay, or 0 for all | draw stream */
  Stream: 7,
  /** texture id, width, height */
  Target: 8,
  /** rendered, the engine's own milliseconds */
  Ticked: 9,
  /** id */
  Mark: 10,
  /** typing, can go back, can go forward */
  State: 11,
  /** | title */
  Title: 12,
  /** cursor */
  Cursor: 13,
  /** origin, level, line, column | text, source */
  Console: 14,
  /** | URL */
  LoadBegun: 15,
  /** code, whether it is an HTTP status | URL, description */
  LoadFailed: 16,
  LoadEnded: 17,
  NewDocument: 18,
  /** channel | bytes */
  Posted: 19,
  /** id of the evaluation */
  NoScripts: 20,
  ScriptStopped: 21,
  /** | URL */
  Parsed: 22,
  NoFonts: 23,
  /** weight, italic | family */
  AskFont: 24,
  /** weight, italic | the characters that need a family, or none */
  AskFallback: 25,
  /** id of the shared memory */
  Released: 26,
  /** id, texture id */
  Image: 27,
} as const;

/** Valid only while it is being handled. */
export interface ShimEvent {
  type: number;
  view: number;
  n: Float64Array;
  readonly a: Buffer;
  readonly b: Buffer;
  /** `a` again, and quicker to get. */
  readonly data: Uint8Array;
}

const NUMBERS = 6;
const HEADER_BYTES = 16 + NUMBERS * 8;
const INITIAL_BYTES = 65_536;
const FIRST_EVENT = 8;

const padded = (size: number): number => size - (size % 8) + 8;
const sizeOf = (data: string | Uint8Array): number =>
  data && typeof data === 'string' ? Buffer.byteLength(data) : data.length;

/** Collects operations for one exchange. */
export class RecordWriter {
  bytes = Buffer.alloc(INITIAL_BYTES);
  size = 0;
  private fields = new DataView(this.bytes.buffer);

  add(type: number, view: number, n: readonly number[], a: string | Uint8Array, b: string | Uint8Array): void {
    const aSize = sizeOf(a);
    const bSize = sizeOf(b);
    const start = this.size;
    const aStart = start + HEADER_BYTES;
    const end = aStart + padded(aSize) + padded(bSize);
    if (end > this.bytes.length) this.reallocate(end + start);
    const { bytes, fields } = this;
    fields.setUint32(start, type, true);
    fields.setUint32(start + 4, view, true);
    fields.setUint32(start + 8, aSize, true);
    fields.setUint32(start + 12, bSize, true);
    for (let i = 0; i < NUMBERS; i++) fields.setFloat64(start + 16 + i * 8, n[i] ?? 0, true);
    fields.setFloat64(aStart + padded(aSize) - 8, 0);
    fields.setFloat64(end - 8, 0);
    if (typeof a !== 'string') bytes.set(a, aStart);
    else if (a) bytes.write(a, aStart);
    if (typeof b !== 'string') bytes.set(b, aStart + padded(aSize));
    else if (b) bytes.write(b, aStart + padded(aSize));
    this.size = end;
  }

  clear(): void {
    const wasLarge = this.size > 16 * INITIAL_BYTES;
    this.size = 0;
    if (wasLarge) this.reallocate(INITIAL_BYTES);
  }

  private reallocate(capacity: number): void {
    const bytes = Buffer.allocUnsafeSlow(capacity);
    this.bytes.copy(bytes, 0, 0, this.size);
    this.bytes = bytes;
    this.fields = new DataView(bytes.buffer);
  }
}

/** Steps through the events of one exchange. It is itself the current event, so that a frame makes little garbage. */
export class EventReader implements ShimEvent {
  type = 0;
  view = 0;
  readonly n = new Float64Array(NUMBERS);
  readonly bytes: Buffer;
  /** The size of the events in bytes and the status, then the events. */
  readonly words: Uint32Array;
  private readonly buffer: ArrayBuffer;
  private readonly numbers: Float64Array;
  private at = 0;

  constructor(readonly capacity: number) {
    const buffer = (this.buffer = new ArrayBuffer(padded(capacity + FIRST_EVENT)));
    this.bytes = Buffer.from(buffer);
    this.words = new Uint32Array(buffer);
    this.numbers = new Float64Array(buffer);
  }

  /** False if the shim had more events than there is room for. */
  get fits(): boolean {
    return FIRST_EVENT + this.words[0] <= this.capacity;
  }

  get a(): Buffer {
    const start = this.at + HEADER_BYTES;
    return this.bytes.subarray(start, start + this.words[this.at / 4 + 2]);
  }

  get data(): Uint8Array {
    return new Uint8Array(this.buffer, this.at + HEADER_BYTES, this.words[this.at / 4 + 2]);
  }

  get b(): Buffer {
    const start = this.at + HEADER_BYTES + padded(this.words[this.at / 4 + 2]);
    return this.bytes.subarray(start, start + this.words[this.at / 4 + 3]);
  }

  forEach(handler: { handle(event: ShimEvent): void }): void {
    const { words, numbers, n } = this;
    for (this.at = FIRST_EVENT; this.at < FIRST_EVENT + words[0];) {
      const word = this.at / 4;
      this.type = words[word];
      this.view = words[word + 1];
      for (let i = 0; i < NUMBERS; i++) n[i] = numbers[word / 2 + 2 + i];
      handler.handle(this);
      this.at += HEADER_BYTES + padded(words[word + 2]) + padded(words[word + 3]);
    }
  }
}
