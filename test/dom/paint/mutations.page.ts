import { createView, readTexture, ui } from './view.page.js';

export * from './view.page.js';

const WORDS = ['', 'a', 'Ferry', 'long words that have to wrap around', 'W', '12345678'];
const CLASSES = ['on', 'big', 'float', 'abs', 'flex', 'turn', 'fade', 'gone', 'round', 'tail', 'cut', 'glass'];
export const STYLES = [
  'color:#b01860',
  'background:#ffd35c',
  'width:70px',
  'height:33px',
  'margin-top:9px',
  'margin-bottom:14px',
  'padding:5px 11px',
  'font-size:21px',
  'opacity:0.5',
  'transform:translate(13px,7px)',
  'transform:scale(1.3)',
  'position:relative',
  'z-index:-1',
  'top:12px',
  'display:inline-block',
  'text-align:right',
  'visibility:hidden',
  'box-shadow:4px 4px 8px #000',
  'filter:blur(2px)',
  'overflow:hidden',
  '--ink:#0a8060',
  'text-decoration:underline',
];
const RULES = [
  'p{letter-spacing:2px}',
  'li{background:#bfe3d0}',
  'td{padding:6px}',
  'b::after{content:"!"}',
  '.on>*,:not(li)>b{padding-left:5px}',
  '@media (width>9px){.big,ol{margin-top:9px}}',
  'section{&>p{text-indent:8px}}',
  ':root{--ink:#803000}',
  'p::first-letter{color:#00f}',
  'span{display:none}',
  '@keyframes k{0%,to{opacity:.4}} .on{animation:k 1e5s}',
];
const ATTRIBUTES = ['hidden=', 'dir=rtl', 'data-mark=1', 'id=marked'].map((pair) => pair.split('='));
const MARKUP = ['<p>New <b>text</b></p>', '<span class=tail>in</span>', '<li>Item</li>', '<div class=float>F</div>'];

export const pick = (list, choice: number) => list[choice % list.length];
const rootsOf = (doc: Document) => [doc, doc.querySelector('#host')!.shadowRoot!];
const all = (doc: Document, selector: string) =>
  rootsOf(doc).flatMap((root) => [...root.querySelectorAll<any>(selector)]);
const targets = (doc: Document) => all(doc, 'main :not(option,input,select), .inner, .inner *');
const leaves = (doc: Document) => targets(doc).filter((element) => !element.children.length && element.id !== 'host');

/** Each takes two arbitrary numbers: where, and what. */
export const CHANGES = {
  text: (doc, where, what) => (pick(leaves(doc), where).textContent = pick(WORDS, what)),
  data: (doc, where, what) => pick(leaves(doc), where).firstChild?.appendData(pick(WORDS, what)),
  class: (doc, where, what) => pick(targets(doc), where).classList.toggle(pick(CLASSES, what)),
  unclass: (doc, where, what) => {
    const { classList } = pick(all(doc, '[class]:not(style)'), where);
    classList.remove(pick([...classList, 'none'], what));
  },
  attribute: (doc, where, what) => {
    const [element, [name, value]] = [pick(targets(doc), where), pick(ATTRIBUTES, what)];
    if (element.id !== 'host') element.setAttribute(name, value);
  },
  unattribute: (doc, where) => {
    const element = pick([...all(doc, '[hidden],[dir],[data-mark],#marked'), doc.body], where);
    if (element.id !== 'host') for (const [name] of ATTRIBUTES) element.removeAttribute(name);
  },
  style: (doc, where, what) => (pick(targets(doc), where).style.cssText += pick(STYLES, what)),
  unstyle: (doc, where) => pick([...all(doc, '[style]'), doc.body], where).removeAttribute('style'),
  insert: (doc, where, what) =>
    pick(targets(doc), where).insertAdjacentHTML(what % 3 ? 'afterend' : 'afterbegin', pick(MARKUP, what)),
  remove: (doc, where) => pick(leaves(doc), where).remove(),
  move: (doc, where, what) => {
    const [moved, place] = [pick(leaves(doc), where), pick(targets(doc), what)];
    if (moved !== place) place.before(moved);
  },
  scroll: (doc, where, what) => pick([doc.scrollingElement, ...all(doc, '.scroll')], where).scrollTo(0, what % 90),
  checked: (doc, where) => {
    const input = pick(all(doc, '[type=checkbox],[type=radio]'), where);
    input.checked = !input.checked;
  },
  value: (doc, where, what) => (pick(all(doc, '[type=text]'), where).value = pick(WORDS, what)),
  select: (doc, _, what) => (doc.querySelector('select').selectedIndex = what % 2),
  addRule: (doc, where, what) =>
    pick([doc.styleSheets[0], rootsOf(doc)[1].adoptedStyleSheets[0]], where).insertRule(
      pick(RULES, what).split('} ')[0],
    ),
  deleteRule: (doc, where, what) => {
    const sheet = pick([doc.styleSheets[0], rootsOf(doc)[1].adoptedStyleSheets[0]], where);
    if (sheet.cssRules.length > 1) sheet.deleteRule(what % sheet.cssRules.length);
  },
  retarget: (doc, where, what) =>
    (pick([...doc.styleSheets[1].cssRules], where).selectorText = pick(['td', '.on', 'p b'], what)),
  addSheet: (doc, where, what) =>
    pick([doc.head, rootsOf(doc)[1]], where).append(
      Object.assign(doc.createElement('style'), { className: 'added', textContent: pick(RULES, what) }),
    ),
  growSheet: (doc, where, what) =>
    pick([...all(doc, '.added'), doc.createElement('style')], where).append(pick(RULES, what)),
  dropSheet: (doc, where) => pick([...all(doc, '.added'), doc.createElement('style')], where).remove(),
  editRule: (doc, where, what) => {
    const [name, value] = pick(STYLES, what).split(':');
    pick([...doc.styleSheets[1].cssRules], where).style.setProperty(name, value);
  },
};

export const KINDS = Object.keys(CHANGES);

export function firstDifference(a: Uint8Array, b: Uint8Array, width: number) {
  // Whether a faded group goes through a layer depends on what is repainted with it, and each way rounds once.
  const at = a.findIndex((value, i) => Math.abs(value - b[i]) > 2);
  return at < 0 ? null : `${(at >> 2) % width},${Math.floor(at / 4 / width)}: ${a[at]} for ${b[at]}`;
}

/** Makes each step in two views, and has one of them read its whole page. Null if they look the same, as does the other's texture. */
async function firstFailure(source, steps: { name: string; apply(doc: Document): void }[]) {
  const options = { ...source, width: 400, height: 300 };
  const [live, fresh] = await Promise.all([createView(options), createView(options)]);
  try {
    for (const { name, apply } of steps) {
      for (const view of [live, fresh]) apply(view.document);
      // A change to the fonts makes a view read its whole page again.
      fresh.document!.fonts.clear();
      ui.update();
      // A fallback comes a moment later.
      if (live.diagnose().length) await live.snapshot();
      const shown = readTexture(live);
      const [actual, expected] = [await live.snapshot(), await fresh.snapshot()];
      const difference =
        firstDifference(actual.toRGBA(), expected.toRGBA(), 400) ?? firstDifference(shown, actual.toRGBA(), 400);
      if (difference) {
        const picture = (bitmap) => ({ width: 400, height: 300, data: [...bitmap.toRGBA()] });
        return { difference: `${name}: ${difference}`, expected: picture(expected), actual: picture(actual) };
      }
    }
    return null;
  } finally {
    live.dispose();
    fresh.dispose();
  }
}

export const replay = (frames: [kind: number, where: number, what: number][][]) =>
  firstFailure(
    { url: '/test/dom/paint/mutable.html' },
    frames.map((frame) => ({
      name: frame.map(([kind]) => pick(KINDS, kind)).join(),
      apply: (doc) => frame.forEach(([kind, where, what]) => CHANGES[pick(KINDS, kind)](doc, where, what)),
    })),
  );

export const replayScript = (html: string, script: string) =>
  firstFailure({ html }, [{ name: script, apply: (doc) => doc.defaultView!.eval(script) }]);
