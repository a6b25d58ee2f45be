/** Installs what a fresh clone lacks: the npm packages and, with --tests, everything that the tests run against. */
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { installSystemPackages } from './system-packages.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const readJSON = (path) => JSON.parse(readFileSync(join(ROOT, path), 'utf8'));

function installNpmPackages() {
  const { packages } = readJSON('package-lock.json');
  const isInstalled = ([folder, { version, optional }]) =>
    !folder ||
    optional ||
    (existsSync(join(ROOT, folder, 'package.json')) && readJSON(`${folder}/package.json`).version === version);
  if (Object.entries(packages).every(isInstalled)) return;
  console.error('Installing the npm packages.');
  const command = 'npm install --no-save --include=dev --no-audit --no-fund';
  if (spawnSync(command, { cwd: ROOT, stdio: ['ignore', 2, 2], shell: true }).status !== 0) {
    throw new Error(`\`${command}\` failed.`);
  }
}

/** Tests fetch these by themselves too, but a download and a compile do not belong under a test's time-out. */
async function fillCache() {
  const { runnerImport } = await import('vite');
  const load = async (path) => (await runnerImport(join(ROOT, path), { configFile: false })).module;
  if (!existsSync(join(ROOT, '.cache/gl'))) console.error('Fetching test pages and engines, which takes minutes once.');
  const { CORPUS, fetchPackage } = await load('test/support/corpus.ts');
  for (const page of CORPUS) fetchPackage(page.package, page.version);
  const { installLibraries } = await load('test/apps/packages.ts');
  for (const set of ['samples', 'react-18']) installLibraries(set);
  if (process.platform !== 'linux' || process.arch !== 'x64') return;
  const { testGL, testSDK } = await load('test/support/ultralight-setup.ts');
  await Promise.all([testSDK(), testGL()]);
  (await load('scripts/prebuilt-shims.ts')).crossCompileAll();
}

try {
  const forTests = process.argv.includes('--tests');
  if (forTests) installSystemPackages();
  installNpmPackages();
  if (forTests) await fillCache();
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
