import { changeOfAttribute, SVGChange } from './changes.js';

function hasInterval(animation: SVGAnimationElement): boolean {
  try {
    animation.getStartTime();
    return true;
  } catch {
    // It has ended, or waits for an event.
    return false;
  }
}

/** The SMIL animations of one outer `<svg>`. They leave no record, so their targets are read while their clock moves. */
export class SMILClock {
  private animations: SVGAnimationElement[] | null = null;
  private isActive = true;
  private shownAt = NaN;

  constructor(private readonly svg: SVGSVGElement) {}

  get isUsed(): boolean {
    if (!this.animations) {
      this.animations = [
        ...this.svg.querySelectorAll<SVGAnimationElement>('animate,animateTransform,animateMotion,set'),
      ];
      for (const animation of this.animations) animation.addEventListener('beginEvent', this.wake);
    }
    return this.animations.length > 0;
  }

  get hasMoved(): boolean {
    return this.isActive && this.svg.getCurrentTime() !== this.shownAt;
  }

  /** Elements have been added or removed. */
  forget(): void {
    this.animations = null;
    this.wake();
  }

  /** Adds the targets to `changes`, if time has moved on. */
  advance(changes: Map<Element, number>): void {
    if (!this.hasMoved) return;
    this.shownAt = this.svg.getCurrentTime();
    this.isActive = this.animations!.some(hasInterval);
    for (const animation of this.animations!) {
      const target = animation.targetElement;
      const change = changeOfAttribute(animation.getAttribute('attributeName') ?? 'transform') | SVGChange.Style;
      if (target) changes.set(target, (changes.get(target) ?? 0) | change);
    }
  }

  private readonly wake = (): void => {
    this.isActive = true;
    this.shownAt = NaN;
  };
}
