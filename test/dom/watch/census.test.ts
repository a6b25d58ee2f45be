import { afterAll, expect, test } from 'vitest';
import { SPARED_PROPERTIES } from '../../../src/dom/css/style.js';
import { subjectKeysOf } from '../../../src/dom/watch/selector-features.js';
import { startBrowser } from '../../support/browser.js';
import { corpusURL } from '../../support/corpus.js';

const browser = await startBrowser();
afterAll(() => browser.close());

async function audit(path: string, html = '') {
  const page = await browser.open(path);
  await page.evaluate((html) => document.body.insertAdjacentHTML('beforeend', html), html);
  await page.evaluate(() => document.querySelector<HTMLElement>('[tabindex]')?.focus());
  const call = `import('/test/dom/watch/census.page.ts').then(({ audit }) => audit(${JSON.stringify(SPARED_PROPERTIES)}))`;
  return page.evaluate<{ wrong: string[]; readShare: number }>(call).finally(() => page.close());
}

const TAGS =
  'a abbr address article aside b bdi bdo big blockquote br button center cite code data dd del details dfn dialog div dl dt em fieldset figcaption figure font footer form h1 h2 h3 h4 h5 h6 header hgroup hr i img input ins kbd label legend li main mark menu meter nav ol output p picture pre progress q ruby s samp section slot small span strong sub summary sup textarea time u ul var x-own';

test('what is not read is what the browser computes, for every element', async () => {
  const each = TAGS.split(' ').map((tag) => `<${tag} href=#><span>a</span></${tag}>`);
  const attributes = ['hidden', 'dir=rtl', 'lang=ja', 'contenteditable', 'tabindex=0', 'align=right', 'popover'];
  const html = `<div style="color:teal;font:italic 19px serif;letter-spacing:1px;text-shadow:1px 1px;text-transform:uppercase">
    ${each.join('')}${attributes.map((attribute) => `<p ${attribute}><b>a</b></p>`).join('')}
    <table border=2 rules=all cellpadding=7 bgcolor=red><thead><tr><th>a<tbody><tr><td>b<td nowrap bgcolor=blue>c</table>`;
  expect((await audit('/', html)).wrong).toEqual([]);
});

test.each(['adminlte-general', 'fomantic-homepage', 'tabler0-profile', 'sbadmin-cards'])(
  'and on %s, where many values need no reading',
  async (name) => {
    const { wrong, readShare } = await audit(corpusURL(name));
    expect(wrong).toEqual([]);
    expect(readShare).toBeLessThan(2 / 3);
  },
);

test.each([
  ['.A', ['.a']],
  ['ul > li.on:hover a, #id', ['a', '#id']],
  ['.row > *', ['>.row']],
  ['.row > b + i, .row > b i', ['>.row', 'i']],
  ['.row *', ['*']],
  ['div:not(.a)', ['div']],
  [':is(.a, b):focus', ['.a', 'b']],
  [':is(.a, :hover)', ['*']],
  ['.a :where(.b .c)', ['.c']],
  ['[type="a b"]', ['[type']],
  ['.md\\:flex', ['.md:flex']],
  ['svg|a', ['a']],
  ['.a:has(.b)', ['.a']],
])('the subjects of %s have one of the keys %j', (selector, keys) => {
  expect(subjectKeysOf(selector).map(([key]) => key)).toEqual(keys);
});
