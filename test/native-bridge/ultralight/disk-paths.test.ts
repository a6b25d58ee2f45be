/** The path rules of Windows, on any platform. */
import { expect, test } from 'vitest';
import { DiskPaths } from '../../../native-bridge/ultralight/disk-paths.js';
import { pathOf } from '../../../native-bridge/ultralight/files.js';

const windows = new DiskPaths('win32');
const ROOT = 'C:\\game\\ui';
const placesOf = (address: string, folders = [ROOT]) =>
  windows.placesOf(pathOf(windows.urlOf(address))!, ROOT, folders);

test.each([
  ['menu.html', 'file:///menu.html', undefined],
  ['pages\\menu.html', 'file:///pages/menu.html', undefined],
  ['file:///.holopane-1.html', 'file:///.holopane-1.html', undefined],
  ['C:\\my ui\\100% #1.html', 'file:///C:/my%20ui/100%25%20%231.html', 'C:\\my ui\\100% #1.html'],
  ['d:/ui/été.html', 'file:///d:/ui/%C3%A9t%C3%A9.html', 'd:\\ui\\été.html'],
  ['file:///C:/ui/menu.html?a#b', 'file:///C:/ui/menu.html?a#b', 'C:\\ui\\menu.html'],
  ['\\\\nas\\art\\menu.html', 'file://nas/art/menu.html', '\\\\nas\\art\\menu.html'],
  ['file://nas/art/menu.html', 'file://nas/art/menu.html', '\\\\nas\\art\\menu.html'],
])('%s is known as %s', (address, url, file) => {
  expect(windows.toAppURL(windows.urlOf(address))).toBe(url);
  expect(windows.absolute(pathOf(windows.urlOf(address))!)).toBe(file);
});

test('other URLs stay, and elsewhere a drive is a scheme', () => {
  expect(windows.urlOf('https://example.com/a')).toBe('https://example.com/a');
  expect(new DiskPaths('linux').urlOf('c:/a')).toBe('c:/a');
});

test('a link to the top from a page on a drive finds the root', () => {
  expect(placesOf(new URL('/style.css', 'file:///C:/game/ui/menu.html').href)).toEqual([
    `${ROOT}\\style.css`,
    'C:\\style.css',
  ]);
});

test('a share is looked at only inside a known folder', () => {
  const [address, file] = ['file://nas/art/a.png', '\\\\nas\\art\\a.png'];
  expect(placesOf(address)).not.toContain(file);
  expect(placesOf(address, ['\\\\nas\\other'])).not.toContain(file);
  expect(placesOf(address, ['\\\\NAS\\art\\'])).toContain(file);
});

test.each(['nul', 'a/CON.txt', 'com1/x', 'conin$', 'a.txt:hidden', 'C:\\game\\ui\\aux.html'])(
  '%s is no file',
  (address) => {
    expect(placesOf(address.includes('\\') ? address : `/${address}`)).toEqual([]);
  },
);

test.each([
  ['c:\\GAME\\ui\\console.html', true],
  ['C:\\game\\ui\\..a', true],
  ['C:\\game\\ui2\\a', false],
  ['C:\\game', false],
  ['D:\\game\\ui\\a', false],
  ['\\\\nas\\game\\ui\\a', false],
])('%s is inside the root: %s', (file, expected) => {
  expect(windows.isInside(ROOT, file)).toBe(expected);
});
