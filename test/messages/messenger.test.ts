import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checkHTML, checkMessage, LIMITS } from '../../src/base/limits.js';
import { BRIDGE_SOURCE, messageCodec } from '../../src/messages/codec.js';
import { Messenger } from '../../src/messages/messenger.js';

/** A page in another realm, which gets the bridge as text and messages as bytes. */
function connect() {
  const received: unknown[] = [];
  const scope: any = { EventTarget, MessageEvent, TextEncoder, TextDecoder, performance };
  const messenger = new Messenger(
    (packet) => receive(messageCodec.encode(packet)),
    (data) => received.push(data),
  );
  const receive = runInNewContext(BRIDGE_SOURCE, scope)((bytes) => messenger.receive(messageCodec.decode(bytes)));
  return { messenger, received, holopane: scope.holopane };
}

describe('the codec', () => {
  test('gives back any value', () => {
    const values = fc.anything({
      withBigInt: true,
      withDate: true,
      withMap: true,
      withSet: true,
      withTypedArray: true,
    });
    const check = (value) => void expect(messageCodec.decode(messageCodec.encode(value))).toEqual(value);
    fc.assert(fc.property(values, check), { seed: 1, numRuns: 300 });
  });

  test('keeps cycles, and keeps __proto__ a plain key', () => {
    const value = JSON.parse('{"__proto__": {"admin": true}}');
    value.self = [value];
    const copy: any = messageCodec.decode(messageCodec.encode(value));
    expect(copy.self[0]).toBe(copy);
    expect(copy.admin).toBeUndefined();
  });

  test('carries binary data as its own bytes', () => {
    const bytes = Uint8Array.from({ length: 5000 }, (_, i) => i);
    const encoded = messageCodec.encode({ bytes });
    expect(encoded.length).toBeLessThan(5100);
    expect(encoded.subarray(-5000)).toEqual(bytes);
  });

  test('refuses what is cut short, too large or not data', () => {
    const encoded = messageCodec.encode(['text', new ArrayBuffer(9)]);
    for (let end = 0; end < encoded.length; end++)
      expect(() => messageCodec.decode(encoded.subarray(0, end))).toThrow();
    expect(() => messageCodec.encode(new ArrayBuffer(LIMITS.messageBytes * 2))).toThrow(/64 MiB/);
    expect(() => messageCodec.encode({ run() {} })).toThrow(/Function cannot be sent/);
  });
});

describe('a messenger', () => {
  test('holds messages as they were when posted, in order, until the page listens', async () => {
    const { messenger, received, holopane } = connect();
    const state = { score: 1 };
    messenger.post(state);
    state.score = 2;
    messenger.post(undefined);
    messenger.open();
    messenger.post('last');
    holopane.onmessage = (event) => holopane.postMessage(event.data);
    await expect.poll(() => received).toEqual([{ score: 1 }, undefined, 'last']);
  });

  test('answers calls while on hold, and carries errors back', async () => {
    const { messenger, holopane } = connect();
    const withdraw = messenger.expose('add', async (a: number, b: number) => a + b);
    messenger.expose('fail', () => Promise.reject(Object.assign(new RangeError('no slot'), { code: 7 })));
    messenger.expose('odd', () => () => {});
    expect(await holopane.host.add(2, 3)).toBe(5);
    await expect(holopane.call('fail')).rejects.toMatchObject({ name: 'RangeError', message: 'no slot', code: 7 });
    await expect(holopane.call('odd')).rejects.toMatchObject({ name: 'DataCloneError' });
    withdraw();
    await expect(holopane.call('add')).rejects.toMatchObject({ code: 'not-exposed' });
    await expect(holopane.call('constructor')).rejects.toMatchObject({ code: 'not-exposed' });
  });

  test('names what cannot be sent', () => {
    expect(() => connect().messenger.post({ run() {} })).toThrow(/cannot be cloned.*expose/s);
  });
});

describe('limits', () => {
  test('a message may be as large as the limit, however it is made up', () => {
    const half = () => new ArrayBuffer(LIMITS.messageBytes / 2);
    const shared = half();
    expect(() => checkMessage([shared, new Uint8Array(shared), half()])).not.toThrow();
    expect(() => checkMessage({ a: half(), b: new Map([[1, half()]]), c: 'x'.repeat(2000) })).toThrow(/64 MiB/);
  });

  test('HTML is refused by its count and its depth, but not for omitted end tags or for text', () => {
    expect(() => checkHTML('<br>'.repeat(LIMITS.elements + 1))).toThrow(/200000 elements/);
    expect(() => checkHTML('<div>'.repeat(LIMITS.depth + 1))).toThrow(/1200 deep/);
    const deep = '<div>'.repeat(5000);
    for (const html of [
      '<li><p>a'.repeat(5000),
      '<div><span></div>'.repeat(5000),
      '<path/>'.repeat(5000),
      `<!--${deep}--><script>${deep}</script>`,
    ]) {
      expect(() => checkHTML(html)).not.toThrow();
    }
  });
});
