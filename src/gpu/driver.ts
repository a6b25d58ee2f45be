import { defineShapeFills } from '../stream/shape-fills/index.js';
import { BaseDriver } from './base-driver.js';
import { stockProgram } from './shaders/stock/programs.js';

export type { CopyOptions, DriverStats, TargetPixels } from './base-driver.js';

/** Executes any draw stream on a WebGL2 context: the dom painter's fills, and every program of Ultralight's. */
export class GPUDriver extends BaseDriver {
  constructor(gl: WebGL2RenderingContext) {
    super(gl);
    defineShapeFills();
    this.usePrograms(stockProgram);
  }
}
