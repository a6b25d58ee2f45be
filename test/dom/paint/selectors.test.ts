import { afterAll, expect, test } from 'vitest';
import { startBrowser } from '../../support/browser.js';

const browser = await startBrowser();
const page = await browser.open('/test/dom/paint/view.page.ts');
afterAll(() => browser.close());

const T = '<p id=t></p>';
const A = '<i id=a></i>';
const toggle = (name: string, on = 'a') => [`${on}.classList.add("${name}")`, `${on}.classList.remove("${name}")`];
const set = (name: string, value = '') => [`a.setAttribute("${name}", "${value}")`, `a.removeAttribute("${name}")`];
const assign = (target: string, on: string, off: string) => [`${target} = ${on}`, `${target} = ${off}`];
const add = (how: string, markup = '<b id=n></b>') => [`a.insertAdjacentHTML("${how}", "${markup}")`, 'n.remove()'];
const shadow = (inner: string, light = '') =>
  `<div id=a><template shadowrootmode=open>${inner}</template>${light}</div>`;
const INNER = 'p{position:fixed;inset:0;margin:0;background:var(--c,red)}';

/** A rule or a selector that turns `#t` blue, the page, a change that makes it apply, and one that undoes that. */
const CASES = [
  ['.on', T, ...toggle('on', 't')],
  ['.on.too', T, ...assign('t.className', '"on too"', '""')],
  ['p:not(.off)', '<p id=t class=off></p>', ...toggle('off', 't').reverse()],
  ['#on', T, 'window.p = t; p.id = "on"', 'p.id = ""'],
  ['.Mixed', T, ...toggle('Mixed', 't')],
  [':is(.on, .other) > p', `<div id=a>${T}</div>`, ...toggle('on')],
  [':where(.on p)', `<div id=a><div>${T}</div></div>`, ...toggle('on')],
  ['.on + i + p', `${A}<i></i>${T}`, ...toggle('on')],
  ['.on ~ div p', `${A}<i></i><div>${T}</div>`, ...toggle('on')],
  [':is(.on + div) p', `${A}<div>${T}</div>`, ...toggle('on')],
  ['body:has(.on) p', `<div>${A}</div>${T}`, ...toggle('on')],
  ['p:has(+ .on)', `${T}${A}`, ...toggle('on')],
  ['p:has(~ div b)', `${T}<div>${A}</div>`, ...add('beforeend')],
  ['p:has(+ i:empty)', `${T}<i id=a>x</i>`, ...assign('a.textContent', '""', '"x"')],
  ['body:has(:checked) p', `<input id=a type=checkbox>${T}`, ...assign('a.checked', 'true', 'false')],
  ['[data-state^=op] p', `<div id=a>${T}</div>`, ...set('data-state', 'open')],
  ['[aria-expanded=true] + p', A + T, ...set('aria-expanded', 'true')],
  ['[class*=on] + p', A + T, ...toggle('icon')],
  ['[style*=top] + p', A + T, ...assign('a.style.top', '"1px"', '""')],
  ['i:empty + p', `<i id=a>x</i>${T}`, ...assign('a.firstChild.data', '""', '"x"')],
  ['p:nth-child(4)', `<div>${A}<i></i>${T}</div>`, ...add('beforebegin')],
  ['div:nth-last-of-type(2) p', `<div><div>${T}</div><i></i>${A}</div>`, ...add('afterend', '<div id=n></div>')],
  ['p:nth-child(2 of .on)', `<div>${A}<i></i><p id=t class=on></p></div>`, ...toggle('on')],
  ['div:not(:only-child) > p', `<main id=a><div>${T}</div></main>`, ...add('beforeend')],
  ['p:first-child', `<div>${A}${T}</div>`, 'window.i = a; i.remove()', 't.before(i)'],
  ['div:not(:last-child) p', `<main id=a><div>${T}</div></main>`, ...add('beforeend')],
  ['b + div p', `<div id=a>${T}</div>`, ...add('beforebegin')],
  [':is(b + div) p', `<div id=a>${T}</div>`, ...add('beforebegin')],
  ['main > * ~ *', `<main id=a>${T}</main>`, ...add('afterbegin')],
  ['.a.b p', `<div id=a>${T}</div>`, ...assign('a.className', '"a b"', '""')],
  ['b ~ p', `${A}<i></i><i></i>${T}`, ...add('beforebegin')],
  ['b + i + p', A + T, ...add('beforebegin')],
  ['b + i ~ div p', `${A}<i></i><div>${T}</div>`, ...add('beforebegin')],
  [':checked ~ p', `<input id=a type=checkbox>${T}`, ...assign('a.checked', 'true', 'false')],
  [
    '#a:not(:checked) ~ p',
    `<input id=a type=radio name=r checked><input id=b type=radio name=r>${T}`,
    'b.click()',
    'a.click()',
  ],
  [':has(#o:checked) + p', `<select id=a><option>1<option id=o>2</select>${T}`, ...assign('a.value', '2', '1')],
  [':indeterminate + p', `<input id=a type=checkbox>${T}`, ...assign('a.indeterminate', 'true', 'false')],
  ['input:disabled + p', `<fieldset id=a><input>${T}</fieldset>`, ...set('disabled')],
  [':placeholder-shown + p', `<input id=a placeholder=x value=y>${T}`, ...assign('a.value', '""', '"y"')],
  ['form:invalid + p', `<form><input id=a required value=y></form>${T}`, ...assign('a.value', '""', '"y"')],
  [':out-of-range + p', `<input id=a type=number value=5>${T}`, ...set('max', '3')],
  ['input:read-only + p', `<input id=a>${T}`, ...set('readonly')],
  ['p:read-write', `<div id=a>${T}</div>`, ...set('contenteditable')],
  [':any-link p', `<a id=a>${T}</a>`, ...set('href', '#')],
  ['p:lang(fr)', `<div id=a>${T}</div>`, ...set('lang', 'fr')],
  [':dir(rtl) + p', `<div id=a><i></i>${T}</div>`, ...set('dir', 'rtl')],
  ['details[open] + p', `<details id=a></details>${T}`, ...assign('a.open', 'true', 'false')],
  [':popover-open + p', `<div id=a popover style=opacity:0></div>${T}`, 'a.showPopover()', 'a.hidePopover()'],
  ['dialog:modal + p', `<dialog id=a style=opacity:0></dialog>${T}`, 'a.showModal()', 'a.close()'],
  [':target + p', A + T, ...assign('location.hash', '"a"', '"none"')],
  ['@scope (.on) { p { --c: blue } }', `<div id=a>${T}</div>`, ...toggle('on')],
  ['@scope (body) to (.off) { p { --c: blue } }', `<div id=a class=off>${T}</div>`, ...toggle('off').reverse()],
  [
    '@container style(--on: 1) { p { --c: blue } }',
    `<div id=a><div>${T}</div></div>`,
    ...assign('a.style.cssText', '"--on:1"', '""'),
  ],
  ['@layer x { @supports (top: 0) { p { .on > & { --c: blue } } } }', `<div id=a>${T}</div>`, ...toggle('on')],
  ['.on::part(x)', shadow(`<style>${INNER}</style><p part=x></p>`), ...toggle('on')],
  [':host(.on) p', shadow(`<style>${INNER}:host(.on) p{--c:blue}</style><p></p>`), ...toggle('on')],
  [
    ':host-context(.on) p',
    shadow(`<style>${INNER}:host-context(.on) p{--c:blue}</style><p></p>`),
    ...toggle('on', 'document.body'),
  ],
  ['::slotted(.on)', shadow('<style>::slotted(.on){--c:blue}</style><slot></slot>', T), ...toggle('on', 't')],
  [
    'slot[name]::slotted(*)',
    shadow('<style>slot[name]::slotted(*){--c:blue}</style><slot></slot><slot name=x></slot>', T),
    ...assign('t.slot', '"x"', '""'),
  ],
];

/** Each sets a custom property that the page uses, and then a property that nothing else declares. */
const DECLARATIONS = ['--c:blue', 'box-shadow:inset 0 0 0 9px blue'];

test.each(CASES.flatMap((each) => DECLARATIONS.map((declaration) => [each[0], declaration, ...each.slice(1)])))(
  '%s { %s } shows in the update after it starts to apply, and after it stops',
  async (rule, declaration, body, on, off) => {
    const css = rule.includes('{') ? rule : `${rule} { --c: blue }`;
    const colors = await page.evaluate(
      async ([html, ...changes]) => {
        const view = await createView({ html, width: 8, height: 8 });
        const color = () => ({ '255,0,0': 'red', '0,0,255': 'blue' })[readTexture(view).subarray(0, 3).join()];
        const colors = [color()];
        for (const change of changes) {
          view.document.defaultView.eval(change);
          ui.update();
          colors.push(color());
        }
        view.dispose();
        return colors;
      },
      [
        `<!doctype html><style>html{overflow:hidden}::backdrop{opacity:0}${INNER}${css}</style>${body}`.replace(
          /--c: ?blue/g,
          declaration,
        ),
        on,
        off,
      ],
    );
    expect(colors).toEqual(['red', 'blue', 'red']);
  },
);
