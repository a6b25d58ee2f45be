/** Reads path data (SVG 2, section 9.3). What comes before an error is kept, as browsers do. */
import { memoize } from '../css/values.js';
import { Path, Verb } from './path.js';

/** Longer data is unlikely to come twice. */
export const SHORT_DATA = 1000;
const ARGUMENTS: Record<string, number> = { m: 2, l: 2, h: 1, v: 1, c: 6, s: 4, q: 4, t: 2, a: 7, z: 0 };
const [SPACE, PLUS, COMMA, MINUS, POINT, ZERO, NINE, LETTER_E] = Array.from(' +,-.09e', (char) => char.charCodeAt(0));

/** A live chart's data is read in every frame, and a regular expression would take most of that time. */
class Scanner {
  at = 0;

  constructor(private readonly text: string) {}

  /** The code of the next character that is no separator. NaN at the end. */
  peek(): number {
    let code = this.text.charCodeAt(this.at);
    while (code <= SPACE || code === COMMA) code = this.text.charCodeAt(++this.at);
    return code;
  }

  flag(): number {
    const value = this.peek() - ZERO;
    this.at++;
    return value === 0 || value === 1 ? value : NaN;
  }

  number(): number {
    const { text } = this;
    let code = this.peek();
    const sign = code === MINUS ? -1 : 1;
    if (code === MINUS || code === PLUS) code = text.charCodeAt(++this.at);
    let value = 0;
    let digits = 0;
    let divisor = 0;
    for (; ; code = text.charCodeAt(++this.at)) {
      if (code >= ZERO && code <= NINE) {
        value = value * 10 + (code - ZERO);
        divisor *= 10;
        digits++;
      } else if (code === POINT && !divisor) divisor = 1;
      else break;
    }
    if ((code | 32) === LETTER_E) {
      const [exponent] = /^[+-]?\d*/.exec(text.slice(++this.at, this.at + 8))!;
      this.at += exponent.length;
      value *= 10 ** parseInt(exponent);
    }
    return digits ? (sign * value) / (divisor || 1) : NaN;
  }
}

/** Adds an arc as curves of at most a quarter turn (SVG 2, appendix B.2). */
function addArc(verbs: number[], points: number[], [rx, ry, degrees, large, sweep, x, y]: number[]): void {
  const [x0, y0] = points.slice(-2);
  if (!rx || !ry || (x === x0 && y === y0)) {
    verbs.push(Verb.Line);
    return void points.push(x, y);
  }
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  [rx, ry] = [Math.abs(rx), Math.abs(ry)];
  // Half the chord, where the ellipse is a unit circle.
  let [u, v] = [(cos * (x0 - x) + sin * (y0 - y)) / 2 / rx, (cos * (y0 - y) - sin * (x0 - x)) / 2 / ry];
  const growth = Math.max(1, Math.hypot(u, v));
  [rx, ry, u, v] = [rx * growth, ry * growth, u / growth, v / growth];
  const reach = (large === sweep ? -1 : 1) * Math.sqrt(Math.max(0, 1 / (u * u + v * v) - 1));
  const [cu, cv] = [reach * v, -reach * u];
  const start = Math.atan2(v - cv, u - cu);
  let turn = Math.atan2(-v - cv, -u - cu) - start;
  if (turn > 0 !== !!sweep) turn += sweep ? 2 * Math.PI : -2 * Math.PI;
  const count = Math.max(1, Math.ceil(Math.abs(turn) / (Math.PI / 2) - 1e-6));
  const handle = (4 / 3) * Math.tan(turn / count / 4);
  const add = (angle: number, along: number): void => {
    const px = (cu + Math.cos(angle) - along * Math.sin(angle)) * rx;
    const py = (cv + Math.sin(angle) + along * Math.cos(angle)) * ry;
    points.push(cos * px - sin * py + (x0 + x) / 2, sin * px + cos * py + (y0 + y) / 2);
  };
  for (let i = 1; i <= count; i++) {
    verbs.push(i < count ? Verb.Bend : Verb.Curve);
    add(start + (turn * (i - 1)) / count, handle);
    add(start + (turn * i) / count, -handle);
    if (i < count) add(start + (turn * i) / count, 0);
    else points.push(x, y);
  }
}

function parse(data: string): Path {
  const scanner = new Scanner(data);
  const verbs: number[] = [];
  const points: number[] = [];
  const n = [0.5, 0, 0, 0, 0, 0, 0];
  let [x, y, startX, startY, controlX, controlY] = [0, 0, 0, 0, 0, 0];
  let [command, previous, relative] = ['', '', false];
  for (let code = scanner.peek(); code; code = scanner.peek(), previous = command) {
    if (code > NINE) {
      command = String.fromCharCode(code | 32);
      relative = code >= 97;
      scanner.at++;
    } else if (command === 'm') command = 'l';
    else if (command === 'z') break;
    const count = ARGUMENTS[command];
    let sum = verbs.length || command === 'm' ? count : NaN;
    for (let i = 0; i < count; i++)
      sum += n[i] = command === 'a' && (i === 3 || i === 4) ? scanner.flag() : scanner.number();
    if (!Number.isFinite(sum)) break;
    if (command === 'h') n[1] = relative ? 0 : y;
    else if (command === 'v') [n[0], n[1]] = [relative ? 0 : x, n[0]];
    const length = Math.max(count, 2);
    for (let i = command === 'a' ? 5 : 0; relative && i < length; i += 2) {
      n[i] += x;
      n[i + 1] += y;
    }
    if (previous === 'z' && command !== 'm') {
      verbs.push(Verb.Move);
      points.push(x, y);
    }
    if (command === 'a') addArc(verbs, points, n);
    else if (count < 4 && command !== 't') {
      if (command === 'm') [startX, startY] = n;
      verbs.push(command === 'm' ? Verb.Move : count ? Verb.Line : Verb.Close);
      points.push(count ? n[0] : startX, count ? n[1] : startY);
    } else {
      const isCubic = command === 'c' || command === 's';
      const isSmooth = command === 's' || command === 't';
      const mirrors = isSmooth && (isCubic ? 'cs' : 'qt').includes(previous);
      const firstX = mirrors ? 2 * x - controlX : isSmooth ? x : n[0];
      const firstY = mirrors ? 2 * y - controlY : isSmooth ? y : n[1];
      const [endX, endY] = [n[count - 2], n[count - 1]];
      controlX = isCubic ? n[count - 4] : firstX;
      controlY = isCubic ? n[count - 3] : firstY;
      verbs.push(Verb.Curve);
      if (isCubic) points.push(firstX, firstY, controlX, controlY);
      else points.push((x + 2 * firstX) / 3, (y + 2 * firstY) / 3, (endX + 2 * firstX) / 3, (endY + 2 * firstY) / 3);
      points.push(endX, endY);
    }
    x = points[points.length - 2];
    y = points[points.length - 1];
  }
  return new Path(verbs, points);
}

const parseShort = memoize(parse);

export const parsePath = (data: string): Path => (data.length < SHORT_DATA ? parseShort(data) : parse(data));
