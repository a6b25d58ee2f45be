/** Copies elements, with their styles written out and their files taken in. */
import { commaList, memoize, split, unquote } from '../../css/values.js';
import { absoluteURLs } from '../../host/scratch.js';
import { UNHINTED_FROM, usesWebFont } from '../../raster/font.js';
import type { Scope } from '../../read/box.js';
import { XHTML } from '../../read/traits.js';
import { loadSVGFile } from '../../svg/files.js';
import { Impact } from '../../watch/impact.js';
import { forEachRule, sheetsOf } from '../../watch/rules.js';
import { Tag } from './markup.js';
import { OF_SVG, propertiesOf } from './properties.js';
import { rest } from './turns.js';

export const SVG = 'http://www.w3.org/2000/svg';
/** These keep their own styles wherever they are used. */
export const STYLED_RESOURCE = /Gradient|filter|mask|pattern/;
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

export class Copier {
  readonly rules: string[] = [];
  readonly families = new Set<string>();
  /** The ids of SVG parts that are referred to. */
  readonly references = new Set<string>();
  readonly loads: Promise<unknown>[] = [];
  /** What `<use>` shows of other files. */
  readonly imports: Tag[] = [];
  private readonly animated: ReadonlySet<Element | null>;
  private classes = 0;

  constructor(
    private readonly scope: Scope,
    top: Element,
  ) {
    this.animated = new Set(
      top.getAnimations({ subtree: true }).map(({ effect }) => (effect as KeyframeEffect).target),
    );
  }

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

  /**
   * `extra` is CSS for the topmost copy, which has nothing to inherit from. With `styled` false, the copy inherits from where
   * it is used, as the content of a symbol does.
   */
  async copy(element: Element, extra = '', native = false, styled = true): Promise<Tag> {
    await rest();
    const { localName, namespaceURI } = element;
    const isPicture = localName === 'img' || localName === 'canvas';
    const copy = new Tag(isPicture ? 'img' : localName.replace(/[^\w-]/g, '-'), namespaceURI);
    for (const { name, value } of element.attributes)
      if (/^(?!on|src|xmlns|loading)[a-z][\w-]*$|^xml:space$/i.test(name)) copy.attributes.set(name, value);
    if (styled) this.copyStyle(element, copy, extra, native);
    if (namespaceURI === XHTML) this.copyPseudoElements(element, copy);
    this.copyState(element, copy);
    const assigned = localName === 'slot' ? (element as HTMLSlotElement).assignedNodes() : [];
    for (const child of assigned.length
      ? assigned
      : [...(this.scope.watcher.shadowRootOf(element) ?? element).childNodes]) {
      const { localName: name } = child as Element;
      if (child.nodeType === Node.TEXT_NODE && localName !== 'textarea') copy.append(child.nodeValue!);
      else if (name && !/^(script|style|iframe)$/.test(name)) {
        const keepsStyle = styled && localName !== 'symbol' && (localName !== 'defs' || STYLED_RESOURCE.test(name));
        copy.append(await this.copy(child as Element, '', false, keepsStyle));
      }
    }
    return copy;
  }

  private declarations(style: CSSStyleDeclaration, names: readonly string[]): string {
    let css = '';
    for (const name of names) {
      const value = style.getPropertyValue(name);
      // It follows `color` by default, and a copy would override the colours of a control's inner parts.
      if (name !== '-webkit-text-fill-color' || value !== style.color) css += `${name}:${value};`;
    }
    // An image is laid out as for a screen of scale 1, where lines of text have other metrics than on a dense one.
    if (devicePixelRatio >= UNHINTED_FROM && !usesWebFont(style.fontFamily, this.scope.document))
      css += 'text-rendering:geometricPrecision;';
    for (const family of commaList(style.fontFamily)) this.families.add(unquote(family).toLowerCase());
    return css;
  }

  private copyStyle(element: Element, copy: Tag, extra: string, native: boolean): void {
    const style = getComputedStyle(element);
    const write = (css: string): void => this.embed(css, (text) => copy.attributes.set('style', text));
    if (!extra && (element as SVGElement).ownerSVGElement) {
      const hasTransform = style.transform !== 'none';
      return write(
        this.declarations(
          style,
          propertiesOf(OF_SVG).filter((name) => hasTransform || !name.startsWith('transform')),
        ),
      );
    }
    // Which rules reach a slotted element is not known.
    const isUnknown = extra || this.animated.has(element) || element.assignedSlot;
    const names = propertiesOf(isUnknown ? Impact.All : this.scope.index.declaredFor(element));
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
    write(
      this.declarations(style, native ? names.filter((name) => !NATIVE_STYLE.test(name)) : names) + scrolled + extra,
    );
  }

  private copyState(element: Element, copy: Tag): void {
    const live = element as HTMLInputElement & HTMLOptionElement & HTMLImageElement & HTMLCanvasElement;
    const { attributes } = copy;
    const toggle = (name: string, isSet: boolean): unknown =>
      isSet ? attributes.set(name, '') : attributes.delete(name);
    const href = element.namespaceURI === SVG && (element.getAttribute('href') ?? element.getAttribute('xlink:href'));
    if (href) this.copyLink(element, copy, href);
    switch (element.localName) {
      case 'input':
        attributes.set('value', live.value);
        toggle('checked', live.checked);
        break;
      case 'textarea':
        copy.append(live.value);
        break;
      case 'option':
        toggle('selected', live.selected);
        break;
      case 'img':
        if (live.currentSrc) this.loads.push(dataURL(live.currentSrc).then((url) => attributes.set('src', url)));
        break;
      case 'canvas':
        attributes.set('src', live.toDataURL());
    }
  }

  private copyLink(element: Element, { attributes }: Tag, href: string): void {
    attributes.set('href', href);
    if (href[0] === '#') return void this.references.add(href.slice(1));
    const url = new URL(href, element.baseURI);
    if (element.localName === 'a') return;
    if (element.localName !== 'use')
      return void this.loads.push(dataURL(url.href).then((data) => attributes.set('href', data)));
    attributes.set('href', url.hash);
    const take = async (): Promise<void> => {
      const part = (await loadSVGFile(url.href))?.getElementById(url.hash.slice(1));
      if (part) this.imports.push(await this.copy(part, '', false, false));
    };
    // A file that refers to itself is not followed.
    if (element.ownerDocument.defaultView) this.loads.push(take());
  }

  private copyPseudoElements(element: Element, copy: Tag): void {
    const name = `holopane-${this.classes++}`;
    copy.attributes.set('class', `${copy.attributes.get('class') ?? ''} ${name}`);
    const add = (pseudo: string, css: string): void => {
      const index = this.rules.push('') - 1;
      this.embed(css, (text) => (this.rules[index] = `.${name}${pseudo}{${text}}`));
    };
    for (const pseudo of ['::before', '::after']) {
      const style = getComputedStyle(element, pseudo);
      if (!/^(none|normal|)$/.test(style.content)) add(pseudo, this.declarations(style, propertiesOf(Impact.All)));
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
