/** Copies an element into a self-contained SVG image. It is loaded only by pages that need it. */
import { commaList, memoize, split, unquote } from '../../css/values.js';
import { heightOf, widthOf, type Rect } from '../../geometry/rects.js';
import type { Box } from '../../read/box.js';
import type { Scope } from '../../read/box.js';
import { absoluteURLs, fontFaceRules } from '../../host/scratch.js';
import { XHTML } from '../../read/traits.js';
import { hasNativeLook } from '../../read/native-look.js';
import { forEachRule, sheetsOf } from '../../watch/rules.js';
import { UNHINTED_FROM, usesWebFont } from '../../raster/font.js';

const SVG = 'http://www.w3.org/2000/svg';
/** What we apply to the picture ourselves, and what has no meaning in it. */
const PLACED =
  'position:relative;inset:0;margin:0;float:none;transform:none;translate:none;rotate:none;scale:none;opacity:1;clip-path:none;mix-blend-mode:normal;outline:none;box-sizing:border-box;min-width:0;min-height:0;max-width:none;max-height:none;zoom:1;vertical-align:top';
const UNDECORATED = 'background:none;border-color:transparent;border-image:none;box-shadow:none;filter:none';
const SKIPPED = /^(animation|transition|--|-webkit-locale|(min-|max-)?(block|inline)-size)|-(block|inline|start|end)\b/;
const SVG_STYLE =
  /^(fill|stroke|stop-|flood-|marker|font|text-|color|opacity|display|visibility|clip-|mask|filter|paint-order|letter-|word-|dominant-|alignment-|vector-|shape-rendering|mix-blend|transform|translate|rotate|scale|overflow-[xy]|white-space|direction|writing-mode|background-color)/;
/** Copying these onto a control would take its native look away. */
const NATIVE_STYLE = /^(background|border)/;
const CONTROL_PARTS = /::(-webkit-|-moz-|file-selector-button|placeholder)/;

/** An image can load nothing, so every file goes into it as data. */
const dataURL = memoize(async (url: string): Promise<string> => {
  if (url.startsWith('data:')) return url;
  try {
    const blob = await (await fetch(url)).blob();
    const reader = new FileReader();
    reader.readAsDataURL(blob);
    await new Promise((done) => (reader.onloadend = done));
    return reader.result as string;
  } catch {
    return 'data:,';
  }
});

class Copier {
  readonly document = document.implementation.createDocument(SVG, 'svg');
  readonly rules: string[] = [];
  readonly families = new Set<string>();
  /** The ids of SVG parts that are referred to. */
  readonly references = new Set<string>();
  readonly loads: Promise<unknown>[] = [];
  private classes = 0;

  constructor(private readonly scope: Scope) {}

  /** Calls `use` with `css`, at once if it names no file. */
  embed(css: string, use: (css: string) => void): void {
    css = css.replace(/url\("(?!data:)[^"]*#([^"]*)"\)/g, (_, id) => (this.references.add(id), `url("#${id}")`));
    const urls = [...css.matchAll(/url\("((?:https?|blob):[^"]*)"\)/g)].map((match) => match[1]);
    if (!urls.length) return use(css);
    this.loads.push(
      Promise.all(urls.map(dataURL)).then((data) =>
        use(urls.reduce((text, url, i) => text.replaceAll(url, data[i]), css)),
      ),
    );
  }

  declarations(style: CSSStyleDeclaration, wanted: (name: string) => boolean): string {
    let css = '';
    // It follows `color` by default, and a copy would override the colours of a control's inner parts.
    const isImplied = (name: string): boolean =>
      name === '-webkit-text-fill-color' && style.getPropertyValue(name) === style.color;
    for (const name of style)
      if (!SKIPPED.test(name) && !isImplied(name) && wanted(name)) css += `${name}:${style.getPropertyValue(name)};`;
    // An image is laid out as for a screen of scale 1, where lines of text have other metrics than on a dense one.
    if (devicePixelRatio >= UNHINTED_FROM && !usesWebFont(style.fontFamily, this.scope.document))
      css += 'text-rendering:geometricPrecision;';
    for (const family of commaList(style.fontFamily)) this.families.add(unquote(family).toLowerCase());
    return css;
  }

  /** With `styled` false, the copy inherits from where it is used, as the content of a symbol does. */
  copy(element: Element, extra = '', native = false, styled = true): Element {
    const { localName, namespaceURI } = element;
    const isPicture = localName === 'img' || localName === 'canvas';
    const copy = this.document.createElementNS(namespaceURI, isPicture ? 'img' : localName.replace(/[^\w-]/g, '-'));
    for (const { name, value, namespaceURI: space } of element.attributes) {
      if (/^(?!on|src|xmlns|loading)[a-z][\w-]*$/i.test(name) || name === 'xlink:href')
        copy.setAttributeNS(space, name, value);
    }
    const style = getComputedStyle(element);
    const { clientWidth, clientHeight, offsetWidth, offsetHeight } = element as HTMLElement;
    const border = (side: string): number => parseFloat(style.getPropertyValue(`border-${side}-width`));
    const bars = Math.max(
      offsetWidth - clientWidth - border('left') - border('right'),
      offsetHeight - clientHeight - border('top') - border('bottom'),
    );
    // An image always has classic scrollbars, and is never scrolled.
    const { scrollLeft = 0, scrollTop = 0 } = extra ? {} : (element.parentElement ?? {});
    const scrolled =
      (bars < 2 ? 'scrollbar-width:none;' : '') +
      (scrollLeft || scrollTop ? `translate:${-scrollLeft}px ${-scrollTop}px;` : '');
    if (styled) {
      const inner = namespaceURI === SVG && !extra && !!(element as SVGElement).ownerSVGElement;
      const css = this.declarations(style, (name) =>
        inner
          ? SVG_STYLE.test(name) && !(name.startsWith('transform') && style.transform === 'none')
          : !(native && NATIVE_STYLE.test(name)),
      );
      this.embed(css + scrolled + extra, (text) => copy.setAttribute('style', text));
    }
    if (namespaceURI === XHTML) this.copyPseudoElements(element, copy);
    this.copyState(element, copy);
    const assigned = localName === 'slot' ? (element as HTMLSlotElement).assignedNodes() : [];
    for (const child of assigned.length ? assigned : (this.scope.watcher.shadowRootOf(element) ?? element).childNodes) {
      if (child.nodeType === Node.TEXT_NODE && localName !== 'textarea') copy.append(child.nodeValue!);
      else if (child.nodeType === Node.ELEMENT_NODE && !/^(script|style|iframe)$/.test((child as Element).localName)) {
        copy.append(
          this.copy(
            child as Element,
            '',
            false,
            styled &&
              localName !== 'symbol' &&
              (localName !== 'defs' || /Gradient|filter|mask|pattern/.test((child as Element).localName)),
          ),
        );
      }
    }
    return copy;
  }

  private copyState(element: Element, copy: Element): void {
    const live = element as HTMLInputElement & HTMLOptionElement & HTMLImageElement & HTMLCanvasElement;
    const href = element.namespaceURI === SVG && (element.getAttribute('href') ?? element.getAttribute('xlink:href'));
    if (href) this.copyLink(element, copy, href);
    switch (element.localName) {
      case 'input':
        copy.setAttribute('value', live.value);
        copy.toggleAttribute('checked', live.checked);
        break;
      case 'textarea':
        copy.append(live.value);
        break;
      case 'option':
        copy.toggleAttribute('selected', live.selected);
        break;
      case 'img':
        if (live.currentSrc) this.loads.push(dataURL(live.currentSrc).then((url) => copy.setAttribute('src', url)));
        break;
      case 'canvas':
        copy.setAttribute('src', live.toDataURL());
    }
  }

  private copyLink(element: Element, copy: Element, href: string): void {
    if (href[0] === '#') return void this.references.add(href.slice(1));
    const url = new URL(href, element.baseURI);
    if (element.localName !== 'use')
      return void this.loads.push(dataURL(url.href).then((data) => copy.setAttribute('href', data)));
    const inline = async (): Promise<void> => {
      const text = await (await fetch(await dataURL(url.href.replace(url.hash, '')))).text();
      const part = new DOMParser().parseFromString(text, 'image/svg+xml').getElementById(url.hash.slice(1));
      if (part) copy.appendChild(this.document.createElementNS(SVG, 'defs')).append(part);
      copy.after(...copy.children);
      copy.setAttribute('href', url.hash);
    };
    this.loads.push(inline());
  }

  private copyPseudoElements(element: Element, copy: Element): void {
    const name = `holopane-${this.classes++}`;
    copy.classList.add(name);
    const add = (pseudo: string, css: string): void => {
      const index = this.rules.push('') - 1;
      this.embed(css, (text) => (this.rules[index] = `.${name}${pseudo}{${text}}`));
    };
    for (const pseudo of ['::before', '::after']) {
      const style = getComputedStyle(element, pseudo);
      if (!/^(none|normal|)$/.test(style.content))
        add(
          pseudo,
          this.declarations(style, () => true),
        );
    }
    if (!/^(input|progress|meter|select|textarea)$/.test(element.localName)) return;
    // The inner parts of a control have no computed style to read, so the page's own rules for them come along.
    const style = getComputedStyle(element);
    forEachRule(sheetsOf(element.getRootNode() as Document), (rule, selectors) => {
      const media = (rule.parentRule as CSSMediaRule | null)?.media?.mediaText;
      if (
        !CONTROL_PARTS.test(selectors) ||
        !('style' in rule) ||
        (media && !element.ownerDocument.defaultView!.matchMedia(media).matches)
      )
        return;
      for (const selector of split(selectors, ',')) {
        const at = selector.search(CONTROL_PARTS);
        if (at < 0 || !element.matches(selector.slice(0, at).replace(/(^|[ >+~])$/, '$1*'))) continue;
        const { cssText } = (rule as CSSStyleRule).style;
        const variables = [...cssText.matchAll(/var\((--[\w-]+)/g)].map(([, variable]) =>
          style.getPropertyValue(variable) ? `${variable}:${style.getPropertyValue(variable)};` : '',
        );
        add(selector.slice(at), variables.join('') + absoluteURLs(cssText, rule, element.ownerDocument));
      }
    });
  }
}

/** The markup of an SVG image of the part `rect` of `box`. */
export async function toSVG(box: Box, rect: Rect, whole: boolean): Promise<string> {
  const { element, scope } = box;
  const copier = new Copier(scope);
  const svg = copier.document.documentElement;
  const [width, height] = [widthOf(rect), heightOf(rect)];
  const size = `width:${box.width}px;height:${box.height}px;${/^(inline|table-cell)$/.test(box.traits.display) ? 'display:inline-block;' : ''}`;
  const copy = copier.copy(
    element,
    `${size}${PLACED};${/#/.test(box.style.get('mask-image')) ? '' : 'mask:none;'}${whole ? '' : UNDECORATED}`,
    whole && hasNativeLook(box),
  );

  const resources = copier.document.createElementNS(SVG, 'defs');
  for (const id of copier.references) {
    const part = (element.getRootNode() as Document).getElementById(id);
    if (part && !element.contains(part))
      resources.append(copier.copy(part, '', false, /Gradient|filter|mask|pattern/.test(part.localName)));
  }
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
  await Promise.all(copier.loads);

  const foreign = copier.document.createElementNS(SVG, 'foreignObject');
  for (const node of [svg, foreign]) {
    node.setAttribute('width', String(width));
    node.setAttribute('height', String(height));
  }
  const holder = copier.document.createElementNS(XHTML, 'div');
  holder.setAttribute(
    'style',
    `position:absolute;display:flex;align-items:start;left:${-rect.left}px;top:${-rect.top}px`,
  );
  holder.append(copy, resources.childElementCount ? Object.assign(svg.cloneNode() as SVGElement, { id: '' }) : '');
  if (resources.childElementCount) {
    holder.lastElementChild!.setAttribute('style', 'position:absolute;width:0;height:0');
    holder.lastElementChild!.append(resources);
  }
  foreign.append(holder);
  svg.append(
    Object.assign(copier.document.createElementNS(SVG, 'style'), { textContent: copier.rules.join('\n') }),
    foreign,
  );
  // XML has no way to write control characters.
  return new XMLSerializer().serializeToString(svg).replace(/[^\t\n\r -\ufffd]/g, '');
}
