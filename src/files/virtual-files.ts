/** The virtual file system. A page's requests look here first, then on the network or the disk. */
import { HolopaneError } from '../base/errors.js';

/** A file's content. Text is stored as UTF-8, and a `URL` is fetched. */
export type FileData = string | ArrayBuffer | ArrayBufferView | Blob | URL;
/** Content, a module whose default export is content, or a function that loads either when it is first needed. */
export type FileSource = FileData | { default: FileData } | (() => unknown);

export interface GlobOptions {
  /** The start of each key that is left out of the file's path, such as `./ui/`. */
  base?: string;
  /** What a string is: the file's text (`?raw`, the default) or its address (`?url`, `?inline`). */
  as?: 'text' | 'url';
}

/** A path from the root, as `/a/b.html`, or undefined if it leaves the root. */
export function normalizePath(path: string): string | undefined {
  const parts: string[] = [];
  // macOS stores accents decomposed, and HTML is typed with them composed.
  for (const part of path.normalize().split(/[/\\]/)) {
    if (part.includes('\0') || (part === '..' && !parts.pop())) return undefined;
    if (part && part !== '.' && part !== '..') parts.push(part);
  }
  return `/${parts.join('/')}`;
}

function rooted(path: string): string {
  const result = normalizePath(path);
  if (result) return result;
  throw new HolopaneError(
    'bad-path',
    `The path "${path}" leaves the root.`,
    'Remove its "..", or give a glob its `base`.',
  );
}

async function bytesOf(path: string, source: unknown, as: GlobOptions['as']): Promise<Uint8Array<ArrayBuffer>> {
  const loaded = typeof source === 'function' ? await source() : source;
  const data = loaded?.default ?? loaded;
  if (data instanceof URL || (as === 'url' && typeof data === 'string')) {
    const response = await fetch(data);
    if (response.ok) return new Uint8Array(await response.arrayBuffer());
    throw new HolopaneError(
      'bad-file',
      `The file ${path} is at ${data}, which gave ${response.status}.`,
      'Check that address.',
    );
  }
  if (typeof data === 'string' || typeof (data?.byteLength ?? data?.size) === 'number') {
    return new Uint8Array(await new Blob([data]).arrayBuffer());
  }
  throw new HolopaneError('bad-file', `The file ${path} is neither text nor bytes.`, 'Import it with ?raw or ?url.');
}

/** Files by path. `menu.html`, `./menu.html` and `/menu.html` are the same file. */
export class VirtualFiles {
  /** Grows with each change. */
  version = 0;
  private readonly readers = new Map<string, () => Promise<Uint8Array<ArrayBuffer>>>();

  /** How many files there are. */
  get size(): number {
    return this.readers.size;
  }

  /** Adds or replaces a file. Pages see it from their next load. */
  register(path: string, source: FileSource): void;
  /** Adds files by path: an object of your own, or the result of Vite's `import.meta.glob`. */
  register(files: Record<string, unknown>, options?: GlobOptions): void;
  register(first: string | Record<string, unknown>, second?: FileSource | GlobOptions): void {
    if (typeof first === 'string') return this.register({ [first]: second });
    const { base = '', as } = (second ?? {}) as GlobOptions;
    const paths = Object.keys(first).map((key) => rooted(key.startsWith(base) ? key.slice(base.length) : key));
    Object.values(first).forEach((source, i) => {
      let bytes: Promise<Uint8Array<ArrayBuffer>> | undefined;
      const forget = (error: unknown): never => {
        bytes = undefined;
        throw error;
      };
      this.readers.set(paths[i], () => (bytes ??= bytesOf(paths[i], source, as).catch(forget)));
    });
    this.version++;
  }

  /** The paths of all files, or of those in a folder, sorted. */
  list(folder = '/'): string[] {
    const path = rooted(folder);
    return [...this.readers.keys()].filter((file) => path === '/' || `${file}/`.startsWith(`${path}/`)).sort();
  }

  /** Removes all files, a folder or one file. */
  clear(path = '/'): void {
    for (const file of this.list(path)) this.readers.delete(file);
    this.version++;
  }

  has(path: string): boolean {
    return this.readers.has(normalizePath(path) ?? '');
  }

  /** A file's bytes, or undefined if there is no such file. */
  async read(path: string): Promise<Uint8Array<ArrayBuffer> | undefined> {
    return this.readers.get(normalizePath(path) ?? '')?.();
  }
}
