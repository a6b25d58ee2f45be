/** What the rooms above know of the graphics API that an engine draws with. */
import type { BaseDriver } from './base-driver.js';

/** A texture of the device. Only the driver and the plugins look inside. */
export type DeviceTexture = object;

export interface Device {
  /** An element, an offscreen canvas, or in Node whatever stands in for one. */
  readonly canvas: unknown;
  /** Of the canvas, in device px. */
  readonly width: number;
  readonly height: number;
  /** True from the moment of a loss, which is before its event. */
  isLost(): boolean;
  createDriver(): BaseDriver;
}
