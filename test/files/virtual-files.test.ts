import { describe, expect, test } from 'vitest';
import { rewriteCSS } from '../../src/dom/host/files/rewrite-css.js';
import { rewriteModule } from '../../src/dom/host/files/rewrite-module.js';
import { decodeText, withDoctype } from '../../src/files/decode-text.js';
import { VirtualFiles } from '../../src/files/virtual-files.js';

const text = async (files: VirtualFiles, path: string) => new TextDecoder().decode(await files.read(path));

describe('files', () => {
  test('are registered, listed and cleared by path', async () => {
    const files = new VirtualFiles();
    files.register('menu.html', 'one');
    files.register({ './ui/a.css': new Blob(['two']), 'ui\\deep/b.js': Uint8Array.of(51), '/ui2.txt': '' });
    expect(files.list()).toEqual(['/menu.html', '/ui/a.css', '/ui/deep/b.js', '/ui2.txt']);
    expect(await Promise.all(files.list().map((path) => text(files, path)))).toEqual(['one', 'two', '3', '']);
    files.clear('ui');
    expect(files.list()).toEqual(['/menu.html', '/ui2.txt']);
    files.clear();
    expect(await files.read('menu.html')).toBeUndefined();
  });

  test("come from a bundler's glob, lazy or eager, as text or as addresses", async () => {
    const files = new VirtualFiles();
    files.register(import.meta.glob('../pages/hud.html', { query: '?raw' }), { base: '../pages/' });
    files.register({ './a.txt': 'data:,inline' }, { as: 'url' });
    expect(await text(files, 'hud.html')).toContain('<title>HUD</title>');
    expect(await text(files, 'a.txt')).toBe('inline');
  });

  test('never leave the root, and match either form of an accent', async () => {
    const files = new VirtualFiles();
    files.register('cafe\u0301/a.txt', 'a');
    expect(() => files.register('a/../../b.txt', '')).toThrow(/leaves the root/);
    expect(await files.read('../caf\u00e9/a.txt')).toBeUndefined();
    expect(await text(files, 'x/../caf\u00e9/a.txt')).toBe('a');
  });
});

describe('decoding', () => {
  const page = '<p>Café €5 “ok”';
  const cp1252 = Buffer.from('<p>Caf\xe9 \x805 \x93ok\x94', 'latin1');
  const utf16 = (source: string) => Buffer.from(source, 'utf16le');
  const after = (head: string, body: Uint8Array) => Buffer.concat([Buffer.from(head), body]);

  test.each([
    ['UTF-8', Buffer.from(page), page],
    ['UTF-8 with a mark', Buffer.from(`\ufeff${page}`), page],
    ['UTF-16LE', utf16(`\ufeff${page}`), page],
    ['UTF-16BE', utf16(`\ufeff${page}`).swap16(), page],
    ['UTF-16 without a mark', utf16(page), page],
    ['a declared code page', after('<META CHARSET=ISO-8859-1>', cp1252), page],
    [
      'http-equiv',
      after('<meta http-equiv="Content-Type" content="text/html; charset=koi8-r">', Uint8Array.of(0xc4, 0xc1)),
      'да',
    ],
    [
      'a declaration after one in a comment',
      after('<!-- <meta charset=koi8-r> --><meta charset=shift_jis>', Uint8Array.of(0x93, 0xfa)),
      '日',
    ],
    ['@charset', after('@charset "windows-1251";', Uint8Array.of(0xe4, 0xe0)), 'да'],
  ])('%s', (_, bytes, expected) => {
    for (const contentType of ['text/html', 'text/html; charset=utf-8']) {
      const { text, warning } = decodeText(bytes, contentType);
      expect(text.slice(-expected.length)).toBe(expected);
      expect(text).not.toContain('\ufeff');
      expect(warning).toBeUndefined();
    }
  });

  test('a guess comes with a warning', () => {
    expect(decodeText(cp1252)).toEqual({
      text: page,
      encoding: 'windows-1252',
      warning: expect.stringContaining('Save it as UTF-8'),
    });
  });

  test('a stray byte spoils only itself', () => {
    expect(decodeText(after(page, Uint8Array.of(0xeb)))).toMatchObject({
      text: `${page}\ufffd`,
      warning: expect.any(String),
    });
  });

  test('only HTML without a doctype gets one', () => {
    expect(withDoctype('\ufeff<p>a')).toBe('<!doctype html><p>a');
    expect(withDoctype('<!-- <b> -->\n<!DOCTYPE x>')).toBe('<!-- <b> -->\n<!DOCTYPE x>');
  });
});

describe('addresses', () => {
  test('in CSS are replaced, and look-alikes are not', () => {
    const css = `@import 'a'; /* url(b) */ p{content:"url(c)";background:URL( d\\ e ),image-set("f" 1x);mask:url(#g);font-family:"h"}`;
    expect(rewriteCSS(css, (address) => `<${address}>`)).toBe(
      `@import url("<a>"); /* url(b) */ p{content:"url(c)";background:url("<d e>"),image-set(url("<f>") 1x);mask:url(#g);font-family:"h"}`,
    );
  });

  test('in modules are replaced, and look-alikes are not', () => {
    const rewrite = (source: string) => rewriteModule(source, 'http://h/js/m.js');
    expect(rewrite(`import'./a.js';import{b}from"../b.js";export*from'/c.js';import d from'd'`)).toBe(
      `import"http://h/js/a.js";import{b}from"http://h/b.js";export*from"http://h/c.js";import d from'd'`,
    );
    const same = `"import './a'"; // import './a'\n\`\${{}.x} import './a'\`; if (x) /import './.test(y); x.import('./a'); class A { import(a) {} }`;
    expect(rewrite(same)).toBe(same);
    expect(rewrite(`a = b / 2; r = /'/; import './a.js'`)).toContain('http://h/js/a.js');
  });
});
