import type { Rect } from '../../geometry/rects.js';

/** One frame of an animated image, as a still file that the browser can decode. */
export interface ClipFrame {
  parts: BlobPart[];
  /** Where the still goes. */
  x: number;
  y: number;
  /** What it covers. */
  rect: Rect;
  milliseconds: number;
  /** It is drawn over what is there, and does not replace that. */
  blends: boolean;
  /** What becomes of its rectangle before the next frame. */
  disposal: 'keep' | 'clear' | 'restore';
}

export interface Clip {
  frames: ClipFrame[];
  /** 0 plays for ever. */
  plays: number;
}

export type Bytes = Uint8Array<ArrayBuffer>;

export const textAt = (bytes: Bytes, at: number, length: number): string =>
  String.fromCharCode(...bytes.subarray(at, at + length));

/** A number of `length` bytes, lowest first. */
export const littleAt = (bytes: Bytes, at: number, length: number): number =>
  bytes.subarray(at, at + length).reduceRight((value, byte) => value * 256 + byte, 0);
