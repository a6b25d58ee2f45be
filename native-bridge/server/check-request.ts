/** A client's requests are checked field by field before the engine sees them. */
import type { Request } from '../../src/remote/protocol.js';
import { MOST_CONTROLS } from '../../src/remote/gamepads.js';
import { LIMITS } from '../../src/base/limits.js';

type Check = (value: unknown) => boolean;

const text: Check = (value) => typeof value === 'string';
const flag: Check = (value) => typeof value === 'boolean';
const bytes: Check = (value) => value instanceof Uint8Array;
const between =
  (least: number, most: number): Check =>
  (value) =>
    typeof value === 'number' && value >= least && value <= most;
const oneOf =
  (...values: unknown[]): Check =>
  (value) =>
    values.includes(value);
const optional =
  (check: Check): Check =>
  (value) =>
    value == null || check(value);
const shape =
  (fields: Record<string, Check>): Check =>
  (value) =>
    typeof value === 'object' &&
    !!value &&
    Object.entries(fields).every(([name, check]) => check(Reflect.get(value, name)));

const listOf =
  (check: Check, most = Infinity): Check =>
  (value) =>
    Array.isArray(value) && value.length <= most && value.every(check);
/** Such a field is for Ultralight in the app's own process. */
const absent: Check = (value) => value === undefined;

const id = between(0, 2 ** 32 - 1);
/** JSON turns a number that is not finite into null, which the engine reads as 0. */
const place = optional(between(-Infinity, Infinity));
const anything: Check = () => true;
const sized: Check = (value) => {
  const { width, height, deviceScale } = value as Record<string, number>;
  const side = between(1, LIMITS.viewSize);
  const isNumeric = shape({ width: side, height: side, deviceScale: between(Number.MIN_VALUE, Infinity) })(value);
  return isNumeric && Math.max(width, height) * deviceScale <= LIMITS.viewSize;
};
const settings = shape({
  transparent: flag,
  background: text,
  scripts: flag,
  accelerated: flag,
  loadTimeout: optional(between(0, Infinity)),
  userAgent: optional((value) => text(value) && /^[ -~]*$/.test(value as string)),
});
const headers: Check = (value) => typeof value === 'object' && Object.values(value!).every(text);
const textureSide: Check = (value) => Number.isInteger(value) && between(1, LIMITS.viewSize)(value);
const controls = listOf(between(-Infinity, Infinity), MOST_CONTROLS);
const gamepad = shape({ index: between(0, MOST_CONTROLS - 1), id: text, axes: controls, buttons: controls });

const CHECKS: Record<Request['type'], Check> = {
  create: shape({ page: id, settings: (value) => settings(value) && sized(value) }),
  dispose: shape({ page: id }),
  load: shape({ id, url: optional(text), html: optional(text), headers: optional(headers), inspects: absent }),
  history: shape({ action: oneOf('back', 'forward', 'reload', 'stop') }),
  resize: sized,
  evaluate: shape({ id, source: text }),
  message: shape({ bytes, shared: absent }),
  visible: shape({ visible: flag }),
  focus: shape({ focused: flag }),
  pointer: shape({ input: shape({ type: text, x: place, y: place, button: place }) }),
  wheel: shape({ input: shape({ x: place, y: place, deltaX: place, deltaY: place }) }),
  key: shape({ input: shape({ key: text, code: optional(text) }) }),
  text: shape({ text }),
  settle: shape({ id }),
  drawn: shape({ frames: id }),
  restore: anything,
  files: shape({ paths: listOf(text) }),
  image: shape({ name: text, width: textureSide, height: textureSide }),
  'remove-image': shape({ name: text }),
  gamepads: shape({ gamepads: listOf(gamepad, MOST_CONTROLS) }),
  file: shape({ id, bytes: optional(bytes), fault: optional(shape({ code: text, message: text })) }),
};

/** Throws unless `value` is a request. */
export function checkRequest(value: object): Request {
  const { type } = value as Request;
  if (!text(type) || !Object.hasOwn(CHECKS, type)) throw new TypeError('It is of no known type.');
  if (!CHECKS[type](value)) throw new TypeError(`A field of "${type}" is missing or out of range.`);
  return value as Request;
}
