/**
 * Places `::before` and `::after`. We build a small copy of their host in the scratch document, with real elements for
 * them and every other size fixed to what we have measured, and read the rectangles there.
 */
import { callOf } from '../css/values.js';
import type { Images } from '../raster/images.js';
import { Box, isInFlow, lineContainerOf, TextBox, type TreeNode } from './box.js';
import { relativeTo, textRects, toLayoutUnit } from './client-rects.js';
import { contentParts } from './counters.js';
import { boxGhost } from './ghost-style.js';
import { updateInk, updateTextInk } from './ink.js';
import { readTraits } from './read-traits.js';
import { matrixOf } from './transforms.js';
import { truncate } from './truncation.js';
import { truncates } from './box.js';
import { readWords } from './words.js';

/** Beyond this many copies, elements stand in as empty boxes: only the nearest can give a baseline. */
const MAX_COPIES = 48;
/** Computed lengths are printed to six digits, and must not come out below the true ones. */
const ROUNDING = 0.004;

const isGenerated = (node: TreeNode): node is Box =>
  node instanceof Box && (node.kind === '::before' || node.kind === '::after');

class Ghosts {
  readonly twins = new Map<TreeNode, Element | Text>();
  private readonly images = new Map<Element, string>();

  constructor(
    private readonly scratch: Document,
    private readonly pictures: Images<Box>,
  ) {}

  copy(box: Box): HTMLElement {
    const { traits, style } = box;
    const ghost = boxGhost(this.scratch, style, traits.hasItems);
    this.twins.set(box, ghost);
    if (box.isPseudo) {
      for (const name of ['width', 'height']) {
        if (style.live(name).endsWith('px'))
          ghost.style.setProperty(name, `${parseFloat(style.live(name)) + ROUNDING}px`);
      }
      ghost.style.boxSizing = style.live('box-sizing');
      if (traits.position === 'relative')
        Object.assign(ghost.style, { position: 'relative', left: style.live('left'), top: style.live('top') });
      this.fill(ghost, box);
      return ghost;
    }
    if (!traits.inline)
      Object.assign(ghost.style, { boxSizing: 'border-box', width: `${box.width}px`, height: `${box.height}px` });
    if (traits.replaced && traits.display === 'inline') ghost.style.display = 'inline-block';
    if (traits.display === 'table-cell') {
      const alignment = { middle: 'center', bottom: 'end' }[style.get('vertical-align')];
      Object.assign(ghost.style, { display: 'block', alignContent: alignment ?? 'start' });
    } else if (box.element.localName === 'button' && !traits.hasItems) ghost.style.alignContent = 'center';
    if (this.twins.size > MAX_COPIES || (traits.replaced && this.twins.size > 1)) return ghost;
    const { children } = box;
    const near =
      children.length > MAX_COPIES
        ? [...children.slice(0, MAX_COPIES / 2), ...children.slice(-MAX_COPIES / 2)]
        : children;
    near.filter(isInFlow).forEach((child) => {
      if (child instanceof TextBox) this.twins.set(child, ghost.appendChild(this.scratch.createTextNode(child.text)));
      else if (child.kind === 'element' && child.element.localName === 'br')
        ghost.append(this.scratch.createElement('br'));
      else ghost.append(this.copy(child));
    });
    return ghost;
  }

  /** Takes a pseudo-element's size and content from its ghost. */
  read(box: Box): DOMRect {
    const ghost = this.twins.get(box) as Element;
    const rect = ghost.getBoundingClientRect();
    const { left: x, top: y } = rect;
    if (!box.traits.outOfFlow) {
      const pieces = ghost.getClientRects();
      box.fragments = pieces.length > 1 ? Array.from(pieces, (piece) => relativeTo(piece, x, y)) : null;
      [box.width, box.height] = [toLayoutUnit(rect.width), toLayoutUnit(rect.height)];
      box.port = box.traits.clipsX ? box.paddingRect : null;
    }
    box.children = Array.from(ghost.childNodes, (node): TreeNode => {
      if (node.nodeType === Node.TEXT_NODE) {
        const source = {
          node: node as Text,
          start: 0,
          text: node.nodeValue!,
          style: box.style,
          font: box.style.derive(box.scope.fonts.of),
          x,
          y,
        };
        const text = new TextBox(box, null, source.text);
        Object.assign(text, {
          lines: textRects(source.node, 0, source.text.length, x, y),
          words: readWords(source),
          measured: true,
        });
        if (truncates(box)) truncate(box, [{ text, x: 0, y: 0 }]);
        updateTextInk(text);
        return text;
      }
      const { left, top, width, height } = (node as Element).getBoundingClientRect();
      return imageBox(box, this.images.get(node as Element)!, left - x, top - y, width, height);
    });
    return rect;
  }

  private fill(ghost: HTMLElement, box: Box): void {
    const parts = contentParts(box);
    const isImage = (part: string): boolean => /url|image|gradient/.test(callOf(part)[0]) && part[0] !== '"';
    parts.forEach((part, i) => {
      if (!isImage(part)) return void (parts.slice(0, i).every(isImage) && box.content && ghost.append(box.content));
      const picture = this.pictures.ofCSS(part, box);
      const image = ghost.appendChild(this.scratch.createElement('span'));
      const [width, height] = picture ? [picture.width, picture.height] : [0, 0];
      const fills = parts.length === 1 && !picture?.hasSize && !box.traits.inline;
      image.style.cssText = `display:inline-block;width:${fills ? '100%' : `${width}px`};aspect-ratio:${width}/${height}`;
      this.images.set(image, part);
    });
  }
}

export function imageBox(parent: Box, image: string, x: number, y: number, width: number, height: number): Box {
  const box = new Box('image', parent.element, parent.style, parent, parent.scope);
  Object.assign(box, { traits: readTraits(box), anchor: parent, content: image, x, y, width, height, measured: true });
  updateInk(box);
  return box;
}

/** Where the start or end of `node` is in the content of its parent, and where that of its twin is. */
function landmarks(node: TreeNode, twin: Element | Text, atEnd: boolean): [DOMPointInit, DOMPointInit] | null {
  const index = atEnd ? -1 : 0;
  const side = atEnd ? 'right' : 'left';
  if (node instanceof TextBox) {
    const [real, copy] = [node.lines.at(index), textRects(twin as Text, 0, node.text.length, 0, 0).at(index)];
    return real && copy
      ? [
          { x: real[side], y: real.top },
          { x: copy[side], y: copy.top },
        ]
      : null;
  }
  const [real, copy] = [node.fragments?.at(index) ?? node.rect, [...(twin as Element).getClientRects()].at(index)];
  return copy
    ? [
        { x: node.x + real[side], y: node.y + real.top },
        { x: copy[side], y: copy.top },
      ]
    : null;
}

/** Lays out the pseudo-elements in the flow of `host`, or the content of `host` if it is a positioned one itself. */
export function layOutGenerated(host: Box, images: Images<Box>): void {
  const { scratch, watcher } = host.scope;
  const pseudos = host.isPseudo
    ? [host]
    : (host.children.filter((child) => isGenerated(child) && isInFlow(child)) as Box[]);
  if (!pseudos.length || (host.isPseudo && !host.content && /^(""|normal)$/.test(host.style.get('content')))) return;
  const ghosts = new Ghosts(scratch.open(watcher), images);
  // What has `display: contents` is laid out by the box around it.
  let top = host;
  while (top.traits.contents) top = top.parent!;
  const ghost = ghosts.copy(top);
  const holder = ghost.ownerDocument.createElement('div');
  holder.append(ghost);
  holder.style.cssText = 'position:absolute;left:0;top:0;width:1e5px';
  Object.assign(ghost.style, { float: 'none', margin: '0' });
  if (top.traits.inline && top.fragments) {
    const container = lineContainerOf(top);
    let indent = top.fragments[0].left - container.contentRect.left;
    for (let box = top; box !== container; box = box.parent!) indent += box.x;
    const { left, right } = container.contentRect;
    const textAlign = container.style.get('text-align');
    Object.assign(holder.style, { width: `${right - left}px`, textAlign, direction: container.style.get('direction') });
    if (/start|left|justify/.test(textAlign) && container.style.get('direction') === 'ltr')
      holder.style.textIndent = `${indent}px`;
  }
  scratch.layOut(holder, () => {
    const origin = ghost.getBoundingClientRect();
    for (const box of pseudos) {
      if (!ghosts.twins.has(box)) continue;
      const rect = ghosts.read(box);
      if (box === host) return;
      // The copy is only true near the pseudo-element, so we measure from its real neighbour where it has one.
      const atEnd = box.kind === '::after';
      const real = host.children.filter(
        (child) =>
          ghosts.twins.has(child) &&
          !(child as Box).isPseudo &&
          !(child as Box).traits?.contents &&
          (child as TextBox).lines?.length !== 0,
      );
      const beside =
        box.traits.floating || top.traits.hasItems || !/inline/.test(box.traits.display)
          ? undefined
          : real.at(atEnd ? -1 : 0);
      const [from, to] = (beside && landmarks(beside, ghosts.twins.get(beside)!, atEnd)) ?? [{ x: 0, y: 0 }, origin];
      box.x = toLayoutUnit(rect.left - to.x! + from.x!);
      box.y = toLayoutUnit(rect.top - to.y! + from.y!);
      box.style.refresh(['transform', 'transform-origin']);
      box.matrix = matrixOf(box);
      updateInk(box);
    }
  });
}
