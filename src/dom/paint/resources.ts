import type { DrawSink } from '../../stream/types.js';
import { Atlas } from '../raster/atlas.js';
import { Scratch } from '../host/scratch.js';
import { CommandList } from './commands.js';
import { LayerPool } from './layers.js';
import { WordMasks } from '../raster/word-masks.js';
import { LayerCache } from './layer-cache.js';
import { Decorations } from './decorations.js';

/** What all the views on one driver share. */
export class PaintResources {
  readonly atlas: Atlas;
  readonly words: WordMasks;
  readonly decorations: Decorations;
  readonly layers: LayerPool;
  readonly cache: LayerCache;
  readonly commands: CommandList;
  readonly scratch = new Scratch();
  /** Grows when the sink loses its resources, so that each painter makes its own again. */
  generation = 0;
  private users = 0;

  constructor(readonly sink: DrawSink) {
    this.atlas = new Atlas(sink);
    this.words = new WordMasks(this.atlas);
    this.decorations = new Decorations(this.atlas);
    this.layers = new LayerPool(sink);
    this.cache = new LayerCache(this.layers);
    this.commands = new CommandList(sink);
  }

  retain(): void {
    this.users++;
  }

  /** Without views, nothing is worth keeping. */
  release(): void {
    if (!--this.users) this.dispose();
  }

  /** Sends what has been painted. */
  submit(): void {
    this.words.flush();
    this.commands.submit();
    this.cache.endPaint();
    this.layers.trim();
    this.atlas.endPaint();
  }

  restore(): void {
    this.generation++;
    this.clear(true);
  }

  dispose(): void {
    this.clear(false);
    this.scratch.dispose();
  }

  private clear(lost: boolean): void {
    this.atlas.clear(lost);
    this.words.forget();
    this.cache.clear();
    this.layers.clear(lost);
    this.commands.reset(lost);
  }
}
