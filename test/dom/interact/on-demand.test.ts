/** The code for controls is fetched only for a page that has one. */
import { expect, test } from 'vitest';
import { useStage } from '../host/stage.js';

const stage = useStage();

test('a field that evaluate() has just made takes text at once, in a page that had none', async () => {
  const value = await (
    await stage.open()
  ).evaluate(async () => {
    const view = await show({ html: '<p>Plain' });
    await view.evaluate(`void (document.body.innerHTML = '<input>')`);
    click(view, 'input');
    view.insertText('ore');
    return view.document.querySelector('input').value;
  });
  expect(value).toBe('ore');
});

test('input that comes before that code waits for it, in order', async () => {
  const value = await (
    await stage.open()
  ).evaluate(async () => {
    const view = await show({ html: '<p>Plain' });
    view.document.body.innerHTML = '<input>';
    click(view, 'input');
    view.insertText('ore');
    for (const key of ['Backspace', 'b']) view.sendKey({ type: 'down', key });
    const input = view.document.querySelector('input');
    await until(() => input.value);
    return input.value;
  });
  expect(value).toBe('orb');
});
