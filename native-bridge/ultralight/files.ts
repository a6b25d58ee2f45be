/** What the engine finds under `file:///`: its own resources, and the files of a root folder. */
import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { rootCertificates } from 'node:tls';
import { HolopaneError } from '../../src/base/errors.js';
import { decodeText, withDoctype } from '../../src/files/decode-text.js';
import { mimeTypeOf } from '../../src/files/mime-types.js';
import { normalizePath } from '../../src/files/virtual-files.js';
import { checkHTML } from '../../src/base/limits.js';
import { authorityCertificate } from '../network/certificates.js';
import { DiskPaths } from './disk-paths.js';

/** Out of the way of an app's own `resources` folder. */
export const RESOURCE_PREFIX = '.ultralight/';

/** Where Ultralight looks for its inspector. */
export const INSPECTOR = '/inspector/';

export interface ServedFile {
  bytes: Uint8Array;
  type: string;
  warning?: string;
}

const CERTIFICATES = 'cacert.pem';

/** The authorities that servers are checked against: the SDK's, or else those of Node. */
export function trustedCertificates(folder: string): string {
  const file = join(folder, CERTIFICATES);
  return existsSync(file) ? readFileSync(file, 'utf8') : rootCertificates.join('\n');
}

/** One of Ultralight's own files. */
export function readResource(folder: string, name: string): Uint8Array | undefined {
  if (name === CERTIFICATES) return Buffer.from(`${trustedCertificates(folder)}\n${authorityCertificate()}`);
  return existsSync(join(folder, name)) ? readFileSync(join(folder, name)) : undefined;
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
  readonly paths = new DiskPaths();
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
    const path = pathOf(url);
    if (this.root !== undefined || !path || this.find(path)) return;
    const named = this.paths.absolute(path);
    const file = named && realPath(named);
    if (file && statSync(file).isFile()) this.folders.add(dirname(file));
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
    const { paths } = this;
    const folders = [...this.folders];
    return [...new Set([path, path.normalize('NFD')])]
      .flatMap((name) => paths.placesOf(name, this.path, folders))
      .map(realPath)
      .find((file) => file && folders.some((folder) => paths.isInside(folder, file)) && statSync(file).isFile());
  }
}
