/** Ultralight in this process. */
import { writeFileSync } from 'node:fs';
import { startUltralight } from 'holopane/ultralight';
import { MENU, playMenu } from './menu.js';

writeFileSync('menu.html', MENU);
const backend = await startUltralight({ root: '.', allow: [], scriptTimeout: 0 });
await playMenu(backend);
await backend.stop();
console.log('done');
