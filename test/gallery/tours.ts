/** What a visitor does in each demo, with a real mouse and keys, and what must follow. */
import { expect } from 'vitest';
import type { Visit } from './site.js';

const says = (selector: string, text: string) => `$('${selector}')?.textContent.includes('${text}')`;

export const TOURS: Record<string, (visit: Visit) => Promise<void>> = {
  async menu(visit) {
    await visit.click('#missions button:nth-child(2)');
    await visit.click('#liveries button:nth-child(3)');
    await visit.click('#launch');
    await visit.until(says('#sorties', 'Sortie 1: Glass Sea'));
  },
  async cockpit(visit) {
    await visit.click('#lamps');
    await visit.until(says('#load', '56%'));
    await visit.click('button[value="0.95"]');
    await visit.until(`Number($('#heading').textContent) > 0`);
  },
  async hud(visit) {
    await visit.until(says('#thrust', '25'));
    await visit.pointAt('#hold .item');
    await visit.page.mouse.down();
    await visit.pointAt('#fitted .slot:nth-child(4)');
    await visit.until(`$('.slot.over')`);
    await visit.page.mouse.up();
    await visit.until(says('#thrust', '60'));
  },
  async vr(visit) {
    await visit.clickHost('#emulate');
    await visit.until(`document.querySelector('#emulator')`);
    await visit.pointAt('#launch');
    await visit.until('demo.ui.input.hovered');
    await visit.press('#launch');
    await visit.until(says('#sorties', 'Sortie 1'));
    await visit.press('#note');
    await visit.until('demo.ui.keyboard?.view.isReady');
    await visit.press('[data-key="e"]');
    await visit.until(`$('#note').value === 'e'`);
    await visit.clickHost('#emulator button:last-child');
    await visit.until(`!document.querySelector('#emulator') && document.querySelector('#page canvas')`);
  },
  async dashboard(visit) {
    await visit.until(`$('video').currentTime > 0`);
    await visit.click('#pause');
    await visit.until(`${says('#pause', 'Resume')} && $('video').paused`);
  },
  async settings(visit) {
    await visit.click('[name=ship]');
    await visit.page.keyboard.press('Control+a');
    await visit.page.keyboard.type('Heron');
    await visit.click('[name=hull]');
    await visit.step();
    await visit.page.keyboard.press('ArrowDown');
    await visit.page.keyboard.press('Enter');
    await visit.until(says('#note', 'Heron, a freighter'));
    await visit.click('footer .primary');
    await visit.until(`$('#saved').open`);
  },
  async wall(visit) {
    await visit.until('demo.ui.views.length === 50');
    await visit.click('button');
    await visit.until(`$('.boosted #label')?.textContent === 'Relay 1'`);
  },
  async playground(visit) {
    await visit.clickHost('.editor');
    await visit.page.keyboard.press('Control+a');
    await visit.page.keyboard.insertText('<h2>Typed</h2>');
    await visit.until(
      `${says('h2', 'Typed')} && document.querySelector('#page > iframe').contentDocument.querySelector('h2')`,
    );
  },
  async live(visit) {
    await visit.click('#feeds button:last-child');
    await visit.click('#filters button:last-child');
    await visit.until(`$('#main').src === $('#tower').src && $('#main').naturalWidth && $('#main').style.filter`);
  },
  async messages(visit) {
    await visit.until(says('#credits', '1000'));
    for (const outcome of [
      says('#credits', '520'),
      says('#credits', '40 '),
      says('#receipt', 'RangeError: You are 440'),
    ]) {
      await visit.click('#wares div:last-child button');
      await visit.until(outcome);
    }
  },
  async files(visit) {
    await visit.click('nav a:nth-child(2)');
    await visit.until(`${says('h1', 'Brannock')} && $('#globe').naturalWidth`);
  },
  async element(visit) {
    await visit.click('.card button');
    await visit.until(says('output', '1'));
    await visit.clickHost('#move');
    await visit.until(`document.querySelector('.dock output')?.value === '1'`);
  },
  async react(visit) {
    await visit.until(`$('.card .primary') && $('#twists')`);
    await visit.click('.card .primary');
    await visit.until(says('#twists', '5'));
  },
  async ultralight(visit) {
    await visit.until(says('header', 'No view server'));
    await connectTo(visit, 'nonsense');
    await visit.until(says('#problem', 'is not the address of a view server'));
  },
  async check(visit) {
    const report = `document.querySelector('#report').value`;
    // A step ends by itself after some seconds, which a slow machine must not race.
    await visit.page.evaluate(`demo.ui.views[0].evaluate('setInterval = () => {}')`);
    while (!(await visit.page.evaluate(`${report}.includes('Changing, on screen')`))) await visit.step();
    for (const button of ['#start', '#ray', '#skip', '#fail', '#word']) await visit.press(button);
    await visit.page.keyboard.press('End');
    await visit.page.keyboard.type('lo');
    await visit.step(2);
    await visit.pointAt('#list');
    await visit.page.mouse.wheel(0, 600);
    await visit.until(`$('#list').scrollTop + $('#list').clientHeight >= $('#list').scrollHeight - 1`);
    for (const button of ['#bottom', '#orange', '#finish']) await visit.press(button);
    await visit.until(`document.querySelector('.report').open`);
    const lines = (await visit.page.evaluate<string>(report)).split('\n');
    const passed = ['Picture', 'Near panel', 'Far panel', 'Typing', 'Distance'].map((name) => `${name}: ok`);
    const others = ['Errors: none', 'Ray: ok, by mouse on screen', 'Pinch: skipped', 'Poke: FAILED'];
    expect(lines).toEqual(expect.arrayContaining([...passed, ...others]));
    await visit.clickHost('.report summary');
    if (visit.page.url().includes('babylon')) return;
    await visit.clickHost('#emulate');
    await visit.until(`document.querySelector('#emulator')`);
    await visit.until(`$('#ray').offsetWidth`);
    // In a session the new step takes some frames to show, and a press on what does not show yet is dropped.
    await visit.page.evaluate('demo.ui.views[0].snapshot().then(() => {})');
    await visit.pointAt('#ray');
    await visit.until('demo.ui.input.hovered');
    await visit.press('#ray');
    await visit.until(`${report}.includes('Sources') && !${report}.includes('Ray: ok, by mouse')`);
    expect(await visit.page.evaluate(report)).toMatch(/Ray: ok, by a controller[^]*foveation 0\n/);
    await visit.clickHost('#emulator button:last-child');
    await visit.until(`document.querySelector('.report').open`);
    await visit.clickHost('.report summary');
  },
};

export async function connectTo(visit: Visit, address: string) {
  await visit.click('#address');
  await visit.page.keyboard.insertText(address);
  await Promise.all([visit.page.waitForEvent('load'), visit.click('form button')]);
  await visit.ready();
}
