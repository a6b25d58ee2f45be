import { createPlayer, type Player } from '../raster/animation/player.js';
import type { Motion } from '../raster/images.js';
import type { Box } from '../read/box.js';
import type { Tree } from '../read/box-tree.js';
import type { AddOn } from './add-ons.js';

/**
 * Plays the animated images of one view. An image moves on only if its frame has been painted, so one that is out of sight
 * stops by itself, and costs nothing until it is painted again.
 */
export class AnimatedImages implements AddOn {
  private readonly players = new WeakMap<Motion, Player>();
  private shown: { player: Player; boxes: Set<Box> }[] = [];

  /** `box` is being painted with the current frame. */
  show(motion: Motion, box: Box): void {
    if (!this.players.has(motion)) this.players.set(motion, createPlayer(motion.picture, motion.file));
    const player = this.players.get(motion)!;
    const known = this.shown.find((each) => each.player === player);
    if (known) known.boxes.add(box);
    else this.shown.push({ player, boxes: new Set([box]) });
  }

  hasChanges(): boolean {
    for (let i = 0; i < this.shown.length; i++) if (this.shown[i].player.isDue(performance.now())) return true;
    return false;
  }

  update({ damage }: Tree): void {
    const now = performance.now();
    this.shown = this.shown.filter(({ player, boxes }) => {
      for (const box of boxes) if (box.removed) boxes.delete(box);
      if (!player.isDue(now)) return boxes.size;
      player.advance(now);
      for (const box of boxes) damage.now(box);
      return false;
    });
  }
}
