/** The list that pages get on Windows, here on Linux. test/windows runs it where it is needed. */
import { expect, test } from 'vitest';
import { installSelectList } from '../../../native-bridge/page/select-list.js';
import { at, RED } from '../../view/suite-kit.js';
import { useUltralight } from './world.js';

const { start } = useUltralight();

async function open(top: number, more = '') {
  const kit = await start();
  const view = await kit.open({
    accelerated: false,
    html: `<body style="background:red" onclick="log.push('click ' + event.target.localName)"><script>var log = []; (${installSelectList})()</script>
      <select id="list" ${at(0, top, 120, 24)} onchange="log.push(value)" ${more}>
      <option>one<option disabled>two<optgroup label="More"><option>three<option hidden>four<option>five</select>`,
  });
  const isOpen = () => view.evaluate('!!document.querySelector("holopane-list")');
  return { kit, view, isOpen };
}

test('it picks by keys, by letters and by the pointer, and passes over what cannot be picked', async () => {
  const { kit, view, isOpen } = await open(0);
  kit.click(view, 30, 12);
  expect([await isOpen(), (await kit.look(view, [100, 55]))[1]]).toEqual([true, [255, 255, 255, 255]]);
  kit.press(view, ['ArrowDown', 'Enter', ' ', 'f', 'Enter', ' ', 'Home', 'Escape']);
  kit.click(view, 30, 12);
  kit.click(view, 40, 52);
  expect(await isOpen()).toBe(true);
  kit.click(view, 40, 33);
  kit.click(view, 30, 12);
  kit.click(view, 180, 140);
  const clicked = 'click select';
  expect([await isOpen(), await view.evaluate('log')]).toEqual([
    false,
    [clicked, 'three', 'five', clicked, 'one', clicked],
  ]);
});

test('it opens upwards at the bottom of the view', async () => {
  const { kit, view } = await open(126);
  kit.click(view, 30, 138);
  expect(await kit.look(view, [100, 120], [100, 5])).toEqual([[200, 150], [255, 255, 255, 255], RED]);
});

test('it stays shut if the page cancels the press', async () => {
  const { kit, view, isOpen } = await open(0, 'onmousedown="return false"');
  kit.click(view, 30, 12);
  expect(await isOpen()).toBe(false);
});
