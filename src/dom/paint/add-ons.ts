/** The parts of the painter that few pages need, and whose code is fetched when one does. */
import type { ImageListener } from '../raster/images.js';
import type { Box } from '../read/box.js';
import type { Tree } from '../read/box-tree.js';

/** One view's instance of such a part. */
export interface AddOn {
  /** Called once the tree is up to date, before its damage is painted. */
  update(tree: Tree): void;
  /** Whether it has something new to show though the page has not changed. Makes no garbage. */
  hasChanges(): boolean;
  dispose?(): void;
}

type AddOnClass<Made> = new (listener: ImageListener<Box>) => Made;

export interface AddOnSource<Made extends AddOn = AddOn> {
  load(): Promise<AddOnClass<Made>>;
  /** Kept for all views, so that only the first has to wait. */
  loaded?: AddOnClass<Made>;
}

export class AddOns {
  private readonly made = new Map<AddOnSource, AddOn>();
  private readonly list: AddOn[] = [];
  private readonly waiting = new Map<AddOnSource, Set<Box>>();

  constructor(private readonly listener: ImageListener<Box>) {}

  /** Null until its code has come, and then `box` is painted again. */
  get<Made extends AddOn>(source: AddOnSource<Made>, box?: Box): Made | null {
    if (source.loaded && !this.made.has(source)) {
      this.list.push(new source.loaded(this.listener));
      this.made.set(source, this.list.at(-1)!);
    }
    if (source.loaded) return this.made.get(source) as Made;
    if (!this.waiting.has(source)) this.listener.await(this.fetch(source));
    if (box) this.waiting.get(source)!.add(box);
    return null;
  }

  update(tree: Tree): void {
    for (const addOn of this.list) addOn.update(tree);
  }

  hasChanges(): boolean {
    for (let i = 0; i < this.list.length; i++) if (this.list[i].hasChanges()) return true;
    return false;
  }

  /** Drops what was kept for the last document. */
  clear(): void {
    for (const addOn of this.list.splice(0)) addOn.dispose?.();
    this.made.clear();
  }

  private async fetch(source: AddOnSource): Promise<void> {
    const boxes = new Set<Box>();
    this.waiting.set(source, boxes);
    source.loaded = await source.load().catch(() => source.loaded);
    this.waiting.delete(source);
    for (const box of boxes) {
      if (source.loaded) this.listener.imageArrived(box);
      else
        this.listener.notDrawn(box, "The code that draws it could not be fetched. Deploy all of the build's chunks.");
    }
  }
}
