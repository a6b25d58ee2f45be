/** Has the browser rasterise a copy of an element, in a self-contained SVG image. It is loaded only by pages that need it. */
import { commaList, unquote } from '../../css/values.js';
import { heightOf, widthOf, type Rect } from '../../geometry/rects.js';
import { absoluteURLs, fontFaceRules } from '../../host/scratch.js';
import { uniqueKey } from '../../raster/canvas.js';
import { usesWebFont } from '../../raster/font.js';
import type { Picture } from '../../raster/images.js';
import type { Box } from '../../read/box.js';
import { hasNativeLook } from '../../read/native-look.js';
import { XHTML } from '../../read/traits.js';
import { Copier, STYLED_RESOURCE, SVG } from './copier.js';
import { Tag } from './markup.js';
import { rest } from './turns.js';

/** What we apply to the picture ourselves, and what has no meaning in it. */
const PLACED =
  'position:relative;inset:0;margin:0;float:none;transform:none;translate:none;rotate:none;scale:none;opacity:1;clip-path:none;mix-blend-mode:normal;outline:none;box-sizing:border-box;min-width:0;min-height:0;max-width:none;max-height:none;zoom:1;vertical-align:top';
const UNDECORATED = 'background:none;border-color:transparent;border-image:none;box-shadow:none;filter:none';
/** Pictures that are kept by their markup, so that a state seen before needs no decoding. */
const MAX_PICTURES = 64;

function addFonts(copier: Copier, { element, scope }: Box): void {
  const hasText = element.localName !== 'svg' || element.querySelector('text,foreignObject');
  for (const rule of hasText ? fontFaceRules(scope.document) : []) {
    const family = unquote(rule.style.getPropertyValue('font-family')).toLowerCase();
    if (!copier.families.has(family) || !usesWebFont(JSON.stringify(family), scope.document)) continue;
    const sources = commaList(absoluteURLs(rule.style.getPropertyValue('src'), rule, scope.document));
    const source =
      sources.find((each) => each.startsWith('url') && !/\.(eot|svg)|embedded-opentype/.test(each)) ?? sources[0];
    const index = copier.rules.push('') - 1;
    copier.embed(
      source,
      (src) =>
        (copier.rules[index] = `@font-face{${rule.style.cssText.replace(/src:(?:"[^"]*"|[^;])*;/, '')}src:${src}}`),
    );
  }
}

/** The markup of an SVG image of the part `rect` of `box`. */
async function toSVG(box: Box, rect: Rect, whole: boolean): Promise<string> {
  const { element, scope } = box;
  await rest();
  const copier = new Copier(scope, element);
  const size = `width:${box.width}px;height:${box.height}px;${/^(inline|table-cell)$/.test(box.traits.display) ? 'display:inline-block;' : ''}`;
  const copy = await copier.copy(
    element,
    `${size}${PLACED};${/#/.test(box.style.get('mask-image')) ? '' : 'mask:none;'}${whole ? '' : UNDECORATED}`,
    whole && hasNativeLook(box),
  );

  const resources = new Tag('defs', null);
  for (const id of copier.references) {
    const part = (element.getRootNode() as Document).getElementById?.(id);
    if (part && !element.contains(part))
      resources.append(await copier.copy(part, '', false, STYLED_RESOURCE.test(part.localName)));
  }
  addFonts(copier, box);
  // A file may bring more files.
  while (copier.loads.length) await Promise.all(copier.loads.splice(0));

  const area = { width: widthOf(rect), height: heightOf(rect) };
  const holder = new Tag('div', XHTML, {
    style: `position:absolute;display:flex;align-items:start;left:${-rect.left}px;top:${-rect.top}px`,
  });
  holder.append(
    copy,
    new Tag('svg', SVG, { style: 'position:absolute;width:0;height:0' }).append(resources.append(...copier.imports)),
  );
  const sheet = new Tag('style', null).append(copier.rules.join('\n'));
  return `${new Tag('svg', SVG, area).append(sheet, new Tag('foreignObject', null, area).append(holder))}`;
}

/** Null if the browser refuses it. Unlike a blob, a data URL leaves a canvas readable in every browser. */
function load(markup: string): Promise<HTMLImageElement | null> {
  const image = new Image();
  image.src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(markup)}`;
  return new Promise((done) => {
    image.onload = () => done(image);
    image.onerror = () => done(null);
  });
}

let isAllowed: Promise<unknown> | undefined;

/** Null where a policy forbids the image. `known` holds the view's last pictures. */
export async function rasterise(
  box: Box,
  rect: Rect,
  whole: boolean,
  known: Map<string, Picture>,
): Promise<Picture | null> {
  if (!(await (isAllowed ??= load(`${new Tag('svg', SVG, { width: 1, height: 1 })}`)))) return null;
  const markup = await toSVG(box, rect, whole);
  let picture = known.get(markup);
  if (!picture) {
    const source = await load(markup);
    if (!source) throw new Error('its copy is not valid SVG.');
    const { width, height } = source;
    picture = { key: uniqueKey(), source, width, height, hasSize: true, hasRatio: true, keepsRatio: false };
  }
  known.delete(markup);
  known.set(markup, picture);
  if (known.size > MAX_PICTURES) known.delete(known.keys().next().value!);
  return picture;
}
