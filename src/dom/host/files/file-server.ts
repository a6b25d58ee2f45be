/**
 * Serves registered files to one document. Only a service worker could answer a frame's requests, and a library cannot
 * install one. So each file becomes a blob, and the addresses that lead to it are replaced.
 */
import { decodeText } from '../../../files/decode-text.js';
import { mimeTypeOf } from '../../../files/mime-types.js';
import { normalizePath, type VirtualFiles } from '../../../files/virtual-files.js';
import { parseURL } from '../../realm/older-browsers.js';
import { filePathOf } from './file-path.js';
import { serveLiveAddresses } from './live-addresses.js';
import { rewriteCSS, type Resolve } from './rewrite-css.js';
import { rewriteHTML } from './rewrite-html.js';
import { rewriteModule } from './rewrite-module.js';
import type { PageWindow } from '../../realm/flat-tree.js';
import type { PageClient } from '../../../backend/contract.js';

type Bytes = Uint8Array<ArrayBuffer>;

interface ServedDocument {
  window: PageWindow;
  signal: AbortSignal;
  client: PageClient;
}

/** Views that use the same file share its memory. */
const sharedBlobs = new WeakMap<Bytes, Blob>();

/** A registered file, as a server would send it. */
export async function fileResponse(files: VirtualFiles, path: string): Promise<Response> {
  return new Response(await files.read(path), { headers: { 'content-type': mimeTypeOf(path) } });
}

export class FileServer {
  private readonly blobURLs = new Map<string, string>();
  private readonly modules: Record<string, string> = {};

  private constructor(
    private readonly files: VirtualFiles,
    private readonly contents: Map<string, Bytes>,
    private readonly failures: Error[],
    private readonly url: string,
  ) {}

  /** Reads every file, since an address must be replaced at once when a script sets it. */
  static async open(files: VirtualFiles, url: string): Promise<FileServer> {
    const contents = new Map<string, Bytes>();
    const failures: Error[] = [];
    const read = (path: string): Promise<unknown> =>
      files.read(path).then(
        (bytes) => bytes && contents.set(path, bytes),
        (error) => failures.push(error),
      );
    await Promise.all(files.list().map(read));
    return new FileServer(files, contents, failures, url);
  }

  /** Prepares the document's window, and returns the HTML to write into it. */
  serve({ window, signal, client }: ServedDocument, html: string): string {
    for (const error of this.failures) client.emit('error', error);
    signal.addEventListener('abort', () => this.blobURLs.forEach((url) => URL.revokeObjectURL(url)));
    for (const path of this.contents.keys()) {
      if (!/\.([cm]?js|json)$/i.test(path)) continue;
      for (const root of ['.', '/']) {
        const url = parseURL(
          `${root}${path.replace(/[%#?]/g, encodeURIComponent)}`.replace('//', '/'),
          document.baseURI,
        )?.href;
        const blobURL = url && this.find(url, false);
        if (blobURL) this.modules[url] = blobURL;
      }
    }
    const live =
      (raw: boolean): Resolve =>
      (address) =>
        this.find(parseURL(address, window.document.baseURI)?.href, raw);
    serveLiveAddresses(window, live(false), live(true), signal);
    return this.rewritePage(html, this.url);
  }

  private rewritePage(html: string, url: string): string {
    return rewriteHTML(html, url, (base) => (address) => this.find(parseURL(address, base)?.href, false), this.modules);
  }

  /** The blob's URL, if `url` is a registered file. */
  private find(url: string | undefined, raw: boolean): string | undefined {
    const path = url && normalizePath(filePathOf(this.files, url) ?? '..');
    const bytes = path && this.contents.get(path);
    if (!bytes) return undefined;
    const { hash, origin, pathname } = new URL(url);
    const type = mimeTypeOf(path);
    const isRewritten = !raw && /css|javascript|html/.test(type);
    const key = isRewritten ? origin + pathname : path;
    if (!this.blobURLs.has(key)) {
      // A file that leads back to itself finds this.
      this.blobURLs.set(key, 'data:text/css,');
      if (!isRewritten && !sharedBlobs.has(bytes)) sharedBlobs.set(bytes, new Blob([bytes], { type }));
      const blob = isRewritten
        ? new Blob([this.rewrite(bytes, type, url)], { type: `${type};charset=utf-8` })
        : sharedBlobs.get(bytes)!;
      this.blobURLs.set(key, URL.createObjectURL(blob));
    }
    return this.blobURLs.get(key) + hash;
  }

  private rewrite(bytes: Bytes, type: string, url: string): string {
    const { text } = decodeText(bytes);
    if (type === 'text/javascript') return `${rewriteModule(text, url)}\n//# sourceURL=${url}`;
    if (type === 'text/html') return this.rewritePage(text, url);
    // What is not registered comes from the network, by an address that a blob must give in full.
    return rewriteCSS(text, (address) => {
      const absolute = parseURL(address, url)?.href;
      return this.find(absolute, false) ?? absolute;
    });
  }
}
