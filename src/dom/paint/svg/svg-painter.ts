/** The inline SVGs of one view: it hands the page's changes to their drawings, damages what those move, and paints them. */
import { defineShapeFills } from '../../../stream/shape-fills/index.js';
import { inflate, isEmpty, roundOut } from '../../geometry/rects.js';
import type { ImageListener } from '../../raster/images.js';
import type { Box } from '../../read/box.js';
import type { Tree } from '../../read/box-tree.js';
import type { Damage } from '../../read/damage.js';
import { viewBounds } from '../../read/ink.js';
import { SVGChange } from '../../svg/changes.js';
import { PLAIN_CONTEXT } from '../../svg/context.js';
import { Drawing, markChanged } from '../../svg/drawing.js';
import { loadSVGFile } from '../../svg/files.js';
import { gapOf } from '../../svg/items.js';
import { IDENTITY, unitsOf } from '../../svg/matrix.js';
import { outerSVGOf, referenced } from '../../svg/references.js';
import { Resources } from '../../svg/resources.js';
import type { AddOn } from '../add-ons.js';
import { paintRasterised } from '../fallback/paint.js';
import type { Pen } from '../pen.js';
import { inPicture, type Easel } from './easel.js';
import { paintItems } from './items.js';

/** In CSS px. Up to this size an SVG is taken for an icon, whose shapes are rasterised once for all its copies. */
const ICON_SIZE = 64;

interface SVGFile {
  document: Document | null;
  waiting: Set<Box> | null;
}

/** The referenced elements that `changes` can have reached. */
function touchedBy(changes: [Element, number][]): Set<Element> {
  const touched = new Set<Element>();
  for (const [element, change] of changes) {
    for (let at: Element | null = element; at && 'ownerSVGElement' in at; at = at.parentElement)
      if (referenced.has(at)) touched.add(at);
    const reachesDown = change & SVGChange.Paints || (change & SVGChange.Inherited) === SVGChange.Inherited;
    if (!reachesDown || !element.firstElementChild) continue;
    for (const below of element.querySelectorAll('[id]')) if (referenced.has(below)) touched.add(below);
  }
  return touched;
}

function easelFor(pen: Pen, box: Box): Easel {
  const scale = { scaleX: pen.space.scaleX, scaleY: pen.space.scaleY };
  const window = roundOut(inflate(inPicture(scale, box.ink), 2));
  return {
    box,
    x: pen.snapX(0),
    y: pen.snapY(0),
    ...scale,
    window,
    isIcon: Math.max(box.width, box.height) <= ICON_SIZE,
  };
}

export class SVGPainter implements AddOn {
  private readonly drawings = new Map<Box, Drawing>();
  /** Those that have changed out of sight, and are read when they are painted again. */
  private readonly deferred = new Set<Drawing>();
  /** HTML boxes whose clip path, mask or filter is an SVG element. */
  private readonly referrers = new Map<Box, Resources>();
  private readonly files = new Map<string, SVGFile>();
  /** The clocks of those in sight that have SMIL animations. */
  private clocks: Drawing['clock'][] = [];

  constructor(private readonly listener: ImageListener<Box>) {
    defineShapeFills();
  }

  hasChanges(): boolean {
    for (let i = 0; i < this.clocks.length; i++) if (this.clocks[i].hasMoved) return true;
    return false;
  }

  update(tree: Tree): void {
    const { svgChanges, damage } = tree;
    for (const [element, change] of svgChanges) {
      if (markChanged(element, change)) continue;
      // An SVG without a drawing may be part of a fallback's raster.
      const box = tree.boxOf(outerSVGOf(element));
      if (box && !this.drawings.has(box)) damage.change(box);
    }
    const animated = new Map<Element, number>();
    this.clocks = [];
    this.drawings.forEach((drawing, box) => {
      if (box.removed) return this.drawings.delete(box) && this.deferred.delete(drawing);
      if (!drawing.clock.isUsed || isEmpty(viewBounds(box))) return;
      this.clocks.push(drawing.clock);
      drawing.clock.advance(animated);
    });
    for (const [element, change] of animated) markChanged(element, change);
    const touched = touchedBy([...svgChanges, ...animated]);
    this.referrers.forEach(({ references }, box) => {
      if (!box.removed && !references.haveChanged(touched)) return;
      this.referrers.delete(box);
      if (!box.removed) damage.change(box);
    });
    this.drawings.forEach((drawing, box) => {
      if (drawing.references.haveChanged(touched)) drawing.forget();
      if (drawing.isStale && !this.deferred.has(drawing)) this.refresh(drawing, box, damage);
    });
  }

  paint(pen: Pen, box: Box): void {
    const { element, scope } = box;
    let drawing = this.drawings.get(box);
    if (!drawing) {
      drawing = new Drawing(element as SVGSVGElement, scope.fonts, scope.watcher, (url) => this.file(url, box));
      this.drawings.set(box, drawing);
      if (drawing.clock.isUsed) this.clocks.push(drawing.clock);
    }
    // A box that was left stale out of sight catches up only now.
    const { svgChanges } = pen.frame.reader.tree;
    if (svgChanges.has(element) && markChanged(element, svgChanges.get(element)!)) drawing.forget();
    svgChanges.delete(element);
    this.deferred.delete(drawing);
    drawing.update(box.contentRect);
    const { item } = drawing;
    // Until the browser's raster has come, and where none may be made, we show what we can.
    if (!item || (gapOf(item) && paintRasterised(pen, box, `The SVG uses ${gapOf(item)}.`, false))) return;
    paintItems(pen.clippedTo(box.ink), [item], easelFor(pen, box));
  }

  /** The element that `url` names for an HTML box, which is painted again when that changes. */
  follow(box: Box, url: string): Element | null {
    if (!this.referrers.has(box))
      this.referrers.set(box, new Resources(box.scope.fonts, box.scope.watcher, () => null));
    return this.referrers.get(box)!.find(url, box.element);
  }

  /** Paints in white what the `<clipPath>` that `url` names lets through of an HTML box. False if nothing clips it. */
  paintClipPath(pen: Pen, box: Box, url: string): boolean {
    const source = this.follow(box, url);
    if (source?.localName !== 'clipPath') return false;
    const { width, height } = box;
    const matrix = source.getAttribute('clipPathUnits') === 'objectBoundingBox' ? unitsOf(box.rect) : IDENTITY;
    const part = this.referrers.get(box)!.resource(source);
    const item = part.build({ ...PLAIN_CONTEXT, width, height, matrix, clipping: true }, false);
    if (gapOf(item)) pen.frame.notDrawn(box, `Its clip path uses ${gapOf(item)}.`);
    else if (item) paintItems(pen, [item], easelFor(pen, box));
    return !gapOf(item);
  }

  private refresh(drawing: Drawing, box: Box, damage: Damage): void {
    if (isEmpty(viewBounds(box))) {
      this.deferred.add(drawing);
      return damage.change(box);
    }
    const hadGap = gapOf(drawing.item);
    const changed = drawing.update(box.contentRect);
    if (!hadGap && !gapOf(drawing.item)) for (const rect of changed) damage.part(box, inflate(rect, 1));
    else if (changed.length) damage.change(box);
  }

  private file(url: string, box: Box): Document | null {
    let file = this.files.get(url);
    if (!file) {
      const created: SVGFile = (file = { document: null, waiting: new Set() });
      const arrive = (document: Document | null): void => {
        for (const user of created.waiting!) {
          this.drawings.get(user)?.forget();
          this.listener.imageArrived(user);
        }
        Object.assign(created, { document, waiting: null });
      };
      this.files.set(url, file);
      this.listener.await(loadSVGFile(url).then(arrive));
    }
    file.waiting?.add(box);
    if (!file.document && !file.waiting)
      this.listener.notDrawn(box, `The SVG file ${url.slice(0, 200)} did not load from this origin.`);
    return file.document;
  }
}
