/** `npm run lint` checks the imports. This checks that its rules can fail. */
import { cpSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { ROOT } from '../support/server.js';
import { run, temporaryFolder, tool, writeFiles } from './packed.js';

const work = temporaryFolder();

const FAULTS = [
  ['against-the-order', 'src/gpu/a.ts', "import type { A } from '../view/end.js';"],
  ['against-the-order', 'src/gpu/b.ts', "export * from '../view/end.js';"],
  ['against-the-order', 'src/gpu/c.ts', "export { Mesh } from 'three';"],
  ['against-the-order', 'src/gpu/d.ts', "await import('../../native-bridge/end.js');"],
  ['against-the-order', 'src/gpu/e.ts', "import type { Stats } from 'node:fs';"],
  ['against-the-order', 'src/dom/watch/a.ts', "import type { A } from '../interact/pointer/end.js';"],
  ['against-the-order', 'src/dom/interact/text/a.ts', "import '../pointer/end.js';"],
  ['against-the-order', 'native-bridge/sdk/a.ts', "import '../end.js';"],
  ['against-the-order', 'native-bridge/sdk/b.ts', "import '../../src/dom/interact/pointer/end.js';"],
  ['circle', 'src/view/a.ts', "import type { B } from './b.js'; export interface A {}"],
  ['unlisted-room', 'src/attic/a.ts', "import '../view/end.js';"],
  ['unlisted-room', 'src/dom/attic/a.ts', "import '../interact/pointer/end.js';"],
];
const SOUND = {
  'src/view/b.ts': "import type { A } from './a.js'; export interface B {}",
  'src/view/end.ts': 'export interface A {}',
  'src/dom/interact/pointer/end.ts': 'export interface A {}',
  'src/core/a.ts': "import '../view/end.js';",
  'native-bridge/end.ts': "import 'node:fs';",
};
let found: string[];

beforeAll(async () => {
  writeFiles(work, { ...SOUND, ...Object.fromEntries(FAULTS.map(([, file, source]) => [file, source])) });
  cpSync(join(ROOT, '.dependency-cruiser.js'), join(work, '.dependency-cruiser.mjs'));
  symlinkSync(join(ROOT, 'node_modules'), join(work, 'node_modules'));
  const { summary } = JSON.parse(await run(work, tool('depcruise'), 'src', 'native-bridge', '--output-type', 'json'));
  found = summary.violations.map(({ rule, from }) => `${rule.name} ${from}`);
});

test.each(FAULTS)('the import rules report %s in %s: %s', (rule, file) => {
  expect(found).toContain(`${rule} ${file}`);
});

test('the import rules report nothing else', () => {
  expect(found).toHaveLength(FAULTS.length);
});
