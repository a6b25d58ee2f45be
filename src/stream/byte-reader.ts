import { HolopaneError } from '../base/errors.js';
import { padded } from './format.js';

/** Refuses a stream. `fault` completes "The draw stream ...". */
export function refuse(fault: string): never {
  throw new HolopaneError(
    'bad-stream',
    `The draw stream ${fault}.`,
    'Give the decoder every chunk of one stream, whole and in order.',
  );
}

/** A buffer larger than this is not held on to between chunks. */
const KEPT_BYTES = 2 ** 20;
const NO_BUFFER = new ArrayBuffer(0);

/** Reads 32-bit words and runs of bytes, and never past the end of a record or a chunk. */
export class Reader {
  /** Offsets in the buffer, in bytes, and always multiples of 4. */
  #position = 0;
  #end = 0;
  #chunkEnd = 0;
  #buffer: ArrayBufferLike = NO_BUFFER;
  #words: Uint32Array = new Uint32Array(0);
  #floats: Float32Array = new Float32Array(0);

  get remaining(): number {
    return this.#end - this.#position;
  }

  /** Starts on a chunk. Frames tend to come in one buffer again and again, whose views are then kept. */
  open(bytes: Uint8Array): void {
    if (bytes.length % 4) refuse('is cut short');
    // A socket or a Buffer pool may hand over bytes at any offset, and wider views need them aligned.
    const { buffer, byteOffset, length } = bytes.byteOffset % 4 ? new Uint8Array(bytes) : bytes;
    this.#position = byteOffset;
    this.#end = this.#chunkEnd = byteOffset + length;
    if (buffer !== this.#buffer || this.#end > 4 * this.#words.length) this.#use(buffer);
  }

  close(): void {
    if (4 * this.#words.length > KEPT_BYTES) this.#use(NO_BUFFER);
  }

  /** Reads a record's length, and stays within that until `endRecord`. */
  beginRecord(): void {
    const length = this.word();
    if (length > this.remaining) refuse('is cut short');
    this.#end = this.#position + length;
  }

  endRecord(code: number): void {
    if (this.#position < this.#end) refuse(`has ${this.remaining} bytes too many in a record of code ${code}`);
    this.#end = this.#chunkEnd;
  }

  word(): number {
    return this.#words[this.#advance(4) / 4];
  }

  bytes(count: number): Uint8Array {
    return new Uint8Array(this.#buffer, this.#advance(padded(count)), count);
  }

  words(count: number): Uint32Array {
    return new Uint32Array(this.#buffer, this.#advance(count * 4), count);
  }

  floatsInto(target: Float32Array, count = target.length): void {
    const at = this.#advance(count * 4) / 4;
    for (let i = 0; i < count; i++) target[i] = this.#floats[at + i];
  }

  #use(buffer: ArrayBufferLike): void {
    const words = Math.floor(buffer.byteLength / 4);
    this.#buffer = buffer;
    this.#words = new Uint32Array(buffer, 0, words);
    this.#floats = new Float32Array(buffer, 0, words);
  }

  #advance(count: number): number {
    const at = this.#position;
    if (at + count > this.#end) refuse('is cut short');
    this.#position = at + count;
    return at;
  }
}
