/** Reads the `storage` folder that this release wrote with the argument `write`. */
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { PerspectiveCamera, Scene, WebGLRenderer } from 'three';
import { createHeadless } from 'holopane/desktop';
import { Holopane } from 'holopane/three';
import { startUltralight } from 'holopane/ultralight';

const SAVED = { level: '7', 'naïve 名前': 'Zoë 🚀\n"quoted"', empty: '', map: 'wall,door;'.repeat(300) };

const inDatabase = (request: string) => `new Promise((resolve, reject) => {
  const opening = indexedDB.open('game');
  opening.onerror = () => reject(opening.error);
  opening.onupgradeneeded = () => opening.result.createObjectStore('saves');
  opening.onsuccess = () => {
    const transaction = opening.result.transaction('saves', 'readwrite');
    const request = transaction.objectStore('saves').${request};
    transaction.oncomplete = () => resolve(request.result);
  };
})`;

writeFileSync('game.html', '<!doctype html><title>Game</title>');
const { gl, canvas } = createHeadless(8, 8);
const renderer = new WebGLRenderer({ canvas, context: gl });

// Pages from files have one origin, and those of an isolated engine have another.
for (const isolated of [false, true]) {
  const saved = { ...SAVED, isolated: String(isolated) };
  const backend = await startUltralight({ root: '.', allow: [], storage: 'storage', isolated });
  const ui = new Holopane({ renderer, scene: new Scene(), camera: new PerspectiveCamera(), backend });
  const loop = setInterval(() => ui.update(), 16);
  const view = ui.createView({ url: '/game.html', width: 8, height: 8 });
  await view.ready;
  if (process.argv[2] === 'write') {
    await view.evaluate(`Object.assign(localStorage, ${JSON.stringify(saved)});
      document.cookie = 'pilot=7; expires=Fri, 01 Jan 2100 00:00:00 GMT'`);
    await view.evaluate(inDatabase(`put({ ship: 'Kestrel', hull: [3, 4] }, 'slot')`));
  }
  assert.deepEqual(await view.evaluate('({ ...localStorage })'), saved);
  assert.deepEqual(await view.evaluate(inDatabase(`get('slot')`)), { ship: 'Kestrel', hull: [3, 4] });
  assert.equal(await view.evaluate('document.cookie'), isolated ? 'pilot=7' : '');
  clearInterval(loop);
  ui.dispose();
  await backend.stop();
}
console.log('done');
