import { expect, test } from 'vitest';
import { startServer } from '../../support/server.js';
import { startWebKit } from '../browsers/drivers.js';

test('in WebKit, whose touches have no constructor, a finger raises touch events and clicks', async () => {
  const [server, driver] = await Promise.all([startServer(), startWebKit()]);
  try {
    await driver.goto(`${server.origin}/`);
    const heard = await driver.evaluate(`import('/test/dom/host/three.page.ts').then(async (all) => {
      Object.assign(window, all);
      const view = await show({ html: '<button style="width:90px;height:50px"></button>' });
      const heard = [];
      for (const type of ['touchstart', 'touchend', 'click'])
        view.document.addEventListener(type, (event) => heard.push(type + ' ' + (event.changedTouches?.[0] ?? event).clientX));
      for (const type of ['down', 'up']) view.sendPointer({ type, x: 30, y: 30, pointerType: 'touch' });
      return heard;
    })`);
    expect(heard).toEqual(['touchstart 30', 'touchend 30', 'click 30']);
  } finally {
    await driver.close();
    server.close();
  }
});
