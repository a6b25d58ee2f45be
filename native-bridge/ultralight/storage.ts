/** Stored data belongs to an origin, and the root's pages have one as files and another as a site. */
import { cpSync, existsSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT_HOST } from '../page/channels.js';

export const SESSION_NAME = 'holopane';
const [AS_FILES, AS_SITE] = ['file__0', `http_${ROOT_HOST}_0`];
/** Each has an origin in place of its star. */
const [LOCAL_STORAGE, INDEXED_DB] = ['*.localstorage', 'v1/*'];

/** A copy that is cut off is never seen. */
function copyWhole(from: string, to: string): void {
  const work = mkdtempSync(join(dirname(to), 'copy-'));
  try {
    cpSync(from, join(work, 'copy'), { recursive: true });
    renameSync(join(work, 'copy'), to);
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
}

/** Gives the site a copy of what was stored for `file:` pages, unless it has data of that kind already. */
export function inheritFileStorage(storage: string): void {
  const folder = join(storage, SESSION_NAME);
  const inherit = (name: string): void => {
    const [from, to] = [AS_FILES, AS_SITE].map((origin) => join(folder, name.replace('*', origin)));
    if (existsSync(from)) copyWhole(from, to);
  };
  const lacks = (name: string): boolean => !existsSync(join(folder, name.replace('*', AS_SITE)));
  // The database goes last, since it says that the copy is done. Its log holds the latest writes.
  if (lacks(LOCAL_STORAGE)) [`${LOCAL_STORAGE}-wal`, LOCAL_STORAGE].forEach(inherit);
  if (lacks(INDEXED_DB)) inherit(INDEXED_DB);
}
