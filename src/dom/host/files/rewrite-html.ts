import { parseURL } from '../../realm/older-browsers.js';
import { trusted, withTrustedHTML } from '../policy.js';
import { rewriteCSS, type Resolve } from './rewrite-css.js';

/** The attributes that load something, by element. Links and forms are left alone: they navigate by their own address. */
const LOADS: Record<string, RegExp> = {
  src: /^(img|script|iframe|source|video|audio|track|embed|input)$/,
  href: /^(link|image|use|feImage)$/,
  'xlink:href': /^(image|use|feImage)$/,
  poster: /^video$/,
  data: /^object$/,
  background: /^(body|table|t[dh])$/,
  srcset: /^(img|source)$/,
};

export const ADDRESS_ATTRIBUTES = [...Object.keys(LOADS), 'style'];

/** The value of an attribute, with its addresses replaced. */
export function rewriteAttribute(element: Element, name: string, value: string, resolve: Resolve): string {
  if (name === 'style') return rewriteCSS(value, resolve);
  if (!Object.hasOwn(LOADS, name) || !LOADS[name].test(element.localName)) return value;
  if (name !== 'srcset') return value.startsWith('#') || !value ? value : (resolve(value) ?? value);
  return value.replace(
    /(^|,)(\s*)([^\s,]\S*[^\s,])/g,
    (_, comma, space, address) => comma + space + (resolve(address) ?? address),
  );
}

/** Replaces the addresses in an element's attributes, and in its text if it is a <style>. */
export function rewriteElement(element: Element, resolve: Resolve): void {
  for (const attribute of element.attributes) {
    const value = rewriteAttribute(element, attribute.name, attribute.value, resolve);
    if (value === attribute.value) continue;
    // A script or a sheet is served with its addresses changed, so its hash no longer fits.
    if (element.hasAttribute('integrity')) element.setAttribute('integrity', '');
    const isCode = /^(script|embed|object)$/.test(element.localName);
    element.setAttribute(attribute.name, isCode ? trusted('createScriptURL', value) : value);
  }
  if (element.localName !== 'style') return;
  const css = rewriteCSS(element.textContent, resolve);
  if (css !== element.textContent) element.textContent = css;
}

/** Replaces the addresses in and below `root`, templates included. */
export function rewriteTree(root: ParentNode, resolve: Resolve): void {
  if (root.nodeType === Node.ELEMENT_NODE) rewriteElement(root as Element, resolve);
  for (const element of root.querySelectorAll('*')) {
    rewriteElement(element, resolve);
    if (element.localName === 'template') rewriteTree((element as HTMLTemplateElement).content, resolve);
  }
}

/** Joins the page's import maps and ours in one, since not every browser takes several. */
function addImports(page: Document, modules: Record<string, string>, resolve: Resolve): void {
  const imports = { ...modules };
  const scopes = {};
  for (const script of page.querySelectorAll('script[type=importmap]')) {
    const map = JSON.parse(script.textContent) as { imports?: Record<string, string>; scopes?: object };
    for (const [name, address] of Object.entries(map.imports ?? {})) {
      // An import map is applied once, so a name must lead straight to its blob.
      imports[name] = address.endsWith('/') ? address : (resolve(address) ?? address);
      const folder = address.endsWith('/') && new URL(address, page.baseURI).href;
      for (const url in modules)
        if (folder && url.startsWith(folder)) imports[name + url.slice(folder.length)] = modules[url];
    }
    Object.assign(scopes, map.scopes);
    script.remove();
  }
  const text = JSON.stringify({ imports, scopes }).replaceAll('<', '\\u003c');
  const textContent = trusted('createScript', text);
  page.head.prepend(Object.assign(page.createElement('script'), { type: 'importmap', textContent }));
}

/** The HTML of a page at `url`, with its addresses replaced and with `modules` in its import map, if it needs either. */
export function rewriteHTML(
  html: string,
  url: string,
  resolverAt: (base: string) => Resolve,
  modules: Record<string, string>,
): string {
  const page = withTrustedHTML(html, (text) => new DOMParser().parseFromString(text, 'text/html'));
  const declared = page.querySelector('base[href]')?.getAttribute('href') ?? '';
  const base = Object.assign(page.createElement('base'), { href: parseURL(declared, url)?.href ?? url });
  page.head.prepend(base);
  const resolve = resolverAt(base.href);
  let usesFiles = false;
  rewriteTree(page, (address) => {
    const resolved = resolve(address);
    usesFiles ||= !!resolved;
    return resolved;
  });
  const hasModules = Object.keys(modules).length > 0;
  const mayImport = [...page.scripts].some(({ type, text }) => type === 'module' || /\bimport\s*\(/.test(text));
  if (!usesFiles && !(hasModules && mayImport)) return html;
  if (hasModules) addImports(page, modules, resolve);
  base.remove();
  // The parser drops a first newline in these, and the serialiser does not put it back.
  for (const block of page.querySelectorAll('pre,textarea,listing'))
    if (block.firstChild?.nodeValue?.startsWith('\n')) block.prepend('\n');
  return (page.doctype ? new XMLSerializer().serializeToString(page.doctype) : '') + page.documentElement.outerHTML;
}
