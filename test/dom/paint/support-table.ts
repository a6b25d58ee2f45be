import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../support/server.js';

/** The rows of the table in docs/css.md. `pages` are reference pages, or the names of samples. */
export function supportTable() {
  const rows = readFileSync(join(ROOT, 'docs/css.md'), 'utf8').matchAll(
    /^\|(.+)\| (GPU|Fallback|Not supported) +\|(.+)\|$/gm,
  );
  return Array.from(rows, ([, feature, status, proof]) => ({
    feature: feature.trim(),
    status,
    pages: Array.from(proof.matchAll(/`([\w-]+)`/g), (match) => match[1]),
  }));
}
