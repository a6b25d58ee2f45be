/** What the engine finds under `file:///`: its own resources, and the files of a root folder. */
import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { rootCertificates } from 'node:tls';
import { fileURLToPath } from 'node:url';
import { HolopaneError } from '../../src/base/errors.js';
import { decodeText, withDoctype } from '../../src/files/decode-text.js';
import { mimeTypeOf } from '../../src/files/mime-types.js';
import { normalizePath } from '../../src/files/virtual-files.js';
import { checkHTML } from '../../src/base/limits.js';

/** Out of the way of an app's own `resources` folder. */
export const RESOURCE_PREFIX = '.ultralight/';

export interface ServedFile {
  bytes: Uint8Array;
  type: string;
  warning?: string;
}

/** One of the engine's own files. An SDK without certificates gets those of Node. */
export function readResource(folder: string, name: string): Uint8Array | undefined {
  if (existsSync(join(folder, name))) return readFileSync(join(folder, name));
  return name === 'cacert.pem' ? Buffer.from(`${rootCertificates.join('\n')}\n`) : undefined;
}

/**
 * Gives a file its type, and turns markup, styles and scripts into UTF-8. `page` is set for a view's main page:
 * a 'virtual' one always gets a doctype, and one from 'disk' only if it is a fragment.
 */
export function prepareFile(path: string, bytes: Uint8Array, page?: 'virtual' | 'disk'): ServedFile {
  const known = mimeTypeOf(path);
  // The engine would take a page of unknown type for a download.
  const type = page && known === 'application/octet-stream' ? 'text/html' : known;
  if (!/^text\/(html|css|javascript)$/.test(type)) return { bytes, type };
  const { text, warning } = decodeText(bytes);
  if (type === 'text/html') checkHTML(text);
  const needsDoctype = type === 'text/html' && (page === 'virtual' || (page && !/<html[\s>]/i.test(text)));
  return { bytes: Buffer.from(needsDoctype ? withDoctype(text) : text), type, warning };
}

/** The path that the engine will ask for to load `url`, or undefined if that is no file URL. */
export function pathOf(url: string): string | undefined {
  if (!url.startsWith('file:')) return undefined;
  const { pathname } = new URL(url);
  try {
    return normalizePath(decodeURIComponent(pathname));
  } catch {
    return normalizePath(pathname);
  }
}

function isInside(folder: string, file: string): boolean {
  const way = relative(folder, file);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

function realPath(path: string): string | undefined {
  try {
    return realpathSync.native(path);
  } catch {
    return undefined;
  }
}

function stampOf(file: string | undefined): string {
  const stats = file && statSync(file, { throwIfNoEntry: false });
  return stats ? `${stats.mtimeMs} ${stats.size}` : '';
}

/** A folder on disk. No path leaves it, by `..` or by a link. */
export class RootFolder {
  readonly path: string;
  private readonly folders: Set<string>;
  private readonly stamps = new Map<string, string>();

  /** Without `root`, it is the working directory, and grows by the folder of each file URL that the app loads. */
  constructor(private readonly root: string | undefined) {
    const path = realPath(resolve(root ?? '.'));
    if (!path || !statSync(path).isDirectory()) {
      throw new HolopaneError(
        'bad-option',
        `The root ${root} is not a folder.`,
        'Give the folder that holds your pages.',
      );
    }
    this.path = path;
    this.folders = new Set([path]);
  }

  /** The app itself, not a page, asked for this URL. */
  admit(url: string): void {
    if (this.root !== undefined || !url.startsWith('file:///') || this.find(pathOf(url) ?? '')) return;
    const file = realPath(fileURLToPath(url));
    if (file) this.folders.add(dirname(file));
  }

  read(path: string): Uint8Array | undefined {
    const file = this.find(path);
    if (!file) return undefined;
    this.stamps.set(file, stampOf(file));
    return readFileSync(file);
  }

  /** Whether a file that was read has changed since the last call. */
  hasChanged(): boolean {
    const changed = [...this.stamps].some(([file, stamp]) => stampOf(file) !== stamp);
    if (changed) this.stamps.clear();
    return changed;
  }

  /** `path` counts from the root or, failing that, is the absolute path of a file inside it. */
  private find(path: string): string | undefined {
    const absolute = process.platform === 'win32' ? path.slice(1) : path;
    const places = [path, path.normalize('NFD')].map((name) => join(this.path, name));
    return [...places, absolute, absolute.normalize('NFD')]
      .map(realPath)
      .find((file) => file && [...this.folders].some((folder) => isInside(folder, file)) && statSync(file).isFile());
  }
}
