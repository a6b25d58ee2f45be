/** Messages as bytes, for a page in another engine or process. Binary data is never turned into text. */
import { ENVELOPE_BYTES, LIMITS, messageTooLarge } from '../base/limits.js';
import { installBridge } from './page-bridge.js';

export interface MessageCodec {
  /** Throws a `DataCloneError` for a function, a symbol or a host object, and a `RangeError` past the size limit. Given `shared`, it adds each SharedArrayBuffer to that, and copies none. */
  encode(value: unknown, shared?: SharedArrayBuffer[]): Uint8Array<ArrayBuffer>;
  /** Throws on bytes that `encode` did not make. The result shares no memory with them. */
  decode(bytes: Uint8Array, shared?: ArrayBufferLike[]): unknown;
}

/**
 * The layout is the length of a JSON text (u32), that text, then the buffers' bytes. In the JSON a primitive stands for
 * itself and an array is `[kind, ...parts]`. It uses nothing from outside itself, so a page can run its source text.
 */
function createCodec(maxBytes: number, tooLarge: string): MessageCodec {
  const VIEW = /^(?:(?:Uint|Int)(?:8|16|32)|Uint8Clamped|Float(?:16|32|64)|Big(?:Int|Uint)64)Array$|^DataView$/;
  type Part = string | number | boolean | null | Part[];

  function encode(root: unknown, shared?: SharedArrayBuffer[]): Uint8Array<ArrayBuffer> {
    const ids = new Map<object, number>();
    const buffers: Uint8Array[] = [];
    let binaryBytes = 0;
    let textBytes = 0;
    const check = (): void => {
      if (binaryBytes + textBytes > maxBytes)
        throw Object.assign(new RangeError(tooLarge), { code: 'message-too-large' });
    };
    const binary = (kind: string, bytes: Uint8Array): Part => {
      buffers.push(bytes);
      binaryBytes += bytes.length;
      return [kind, bytes.length];
    };
    const pack = (value: unknown): Part => {
      textBytes += typeof value === 'string' ? value.length : 1;
      check();
      if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
      if (value === undefined) return ['undefined'];
      if (Object.is(value, -0)) return ['number', '-0'];
      if (typeof value === 'number') return isFinite(value) ? value : ['number', String(value)];
      if (typeof value === 'bigint') return ['bigint', String(value)];
      if (ids.has(value)) return ['seen', ids.get(value)!];
      ids.set(value, ids.size);
      const kind = Object.prototype.toString.call(value).slice(8, -1);
      const memory = ArrayBuffer.isView(value) ? value.buffer : value;
      if (shared && memory instanceof SharedArrayBuffer) {
        const index = shared.includes(memory) ? shared.indexOf(memory) : shared.push(memory) - 1;
        const { byteOffset, byteLength, length = byteLength } = value as Uint8Array;
        return memory === value ? ['shared', index] : ['shared', index, kind, byteOffset, length];
      }
      if (ArrayBuffer.isView(value))
        return binary(kind, new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
      if (kind === 'ArrayBuffer') return binary(kind, new Uint8Array(value as ArrayBuffer));
      if (kind === 'Date') return [kind, String(+(value as Date))];
      if (kind === 'RegExp') return [kind, (value as RegExp).source, (value as RegExp).flags];
      if (kind === 'Error') return [kind, String((value as Error).name), String((value as Error).message)];
      if (kind === 'Array' || kind === 'Set') return [kind, Array.from(value as unknown[], pack)];
      if (kind === 'Map') return [kind, [...(value as Map<unknown, unknown>)].flat().map(pack)];
      if (kind === 'Object') return [kind, Object.entries(value).flat().map(pack)];
      throw Object.assign(new Error(`A ${kind} cannot be sent.`), { name: 'DataCloneError' });
    };
    const text = new TextEncoder().encode(JSON.stringify(pack(root)));
    textBytes = text.length;
    check();
    const bytes = new Uint8Array(4 + textBytes + binaryBytes);
    new DataView(bytes.buffer).setUint32(0, textBytes, true);
    let at = 4;
    for (const part of [text, ...buffers]) {
      bytes.set(part, at);
      at += part.length;
    }
    return bytes;
  }

  function decode(bytes: Uint8Array, shared: ArrayBufferLike[] = []): unknown {
    const objects: unknown[] = [];
    let at = 4;
    const take = (length: unknown): Uint8Array => {
      if (typeof length !== 'number' || length >>> 0 !== length || at + length > bytes.length) {
        throw new RangeError('The message is cut short.');
      }
      return bytes.subarray(at, (at += length));
    };
    const keep = <T>(object: T): T => (objects.push(object), object);
    const unpack = (part: Part): unknown => {
      if (!Array.isArray(part)) return part;
      const [kind, first, second] = part as [string, string, string];
      if (kind === 'undefined') return undefined;
      if (kind === 'number') return Number(first);
      if (kind === 'bigint') return BigInt(first);
      if (kind === 'seen') return objects[Number(first)];
      if (kind === 'shared') {
        const [, index, view, byteOffset, length] = part as [string, number, 'Uint8Array', number, number];
        if (!(typeof index === 'number' && shared[index])) throw new TypeError('The message is malformed.');
        return keep(VIEW.test(view) ? new globalThis[view](shared[index], byteOffset, length) : shared[index]);
      }
      if (kind === 'Date') return keep(new Date(Number(first)));
      if (kind === 'RegExp') return keep(new RegExp(first, second));
      if (kind === 'Error') return keep(Object.assign(new Error(second), { name: String(first) }));
      if (kind === 'ArrayBuffer') return keep(new Uint8Array(take(first)).buffer);
      if (VIEW.test(kind)) return keep(new globalThis[kind as 'Uint8Array'](new Uint8Array(take(first)).buffer));
      const items = part[1];
      if (!Array.isArray(items)) throw new TypeError('The message is malformed.');
      if (kind === 'Array') {
        const array = keep<unknown[]>([]);
        for (const item of items) array.push(unpack(item));
        return array;
      }
      if (kind === 'Set') return items.reduce((set, item) => set.add(unpack(item)), keep(new Set()));
      const object = keep(kind === 'Map' ? new Map() : {});
      for (let i = 0; i < items.length; i += 2) {
        const key = unpack(items[i]);
        const value = unpack(items[i + 1]);
        if (object instanceof Map) object.set(key, value);
        // Assigning `__proto__` would set the prototype.
        else
          Object.defineProperty(object, String(key), { value, enumerable: true, writable: true, configurable: true });
      }
      return object;
    };
    const textBytes = new DataView(bytes.buffer, bytes.byteOffset, bytes.length).getUint32(0, true);
    return unpack(JSON.parse(new TextDecoder().decode(take(textBytes))));
  }

  return { encode, decode };
}

const CODEC_ARGUMENTS = [LIMITS.messageBytes + ENVELOPE_BYTES, messageTooLarge().message] as const;

/** The host's codec. */
export const messageCodec: MessageCodec = createCodec(...CODEC_ARGUMENTS);

/**
 * The source of a function `(send) => receive`, to be run in a page before its first script. It defines `holopane`
 * there. `send` is called with a Uint8Array that fills its buffer, and `receive` takes a Uint8Array or an ArrayBuffer,
 * and the shared memory that it names.
 */
export const BRIDGE_SOURCE = `(function (send) {
  // Bundlers that keep function names wrap inner functions in this helper.
  const __name = (fn) => fn;
  const codec = (${createCodec})(...${JSON.stringify(CODEC_ARGUMENTS)});
  const receive = (${installBridge})(globalThis, (packet) => send(codec.encode(packet)));
  return (bytes, shared) => receive(codec.decode(ArrayBuffer.isView(bytes) ? bytes : new Uint8Array(bytes), shared));
})`;
