import type { VirtualFiles } from '../../../files/virtual-files.js';

/** The registered file at an absolute URL. The files' root is both the host page's folder and its origin's root. */
export function filePathOf(files: VirtualFiles, url: string): string | undefined {
  const address = url.replace(/[?#].*/, '').replace(/\/$/, '/index.html');
  for (const root of ['.', '/']) {
    try {
      const prefix = new URL(root, document.baseURI).href;
      const path = `/${decodeURIComponent(address.slice(prefix.length))}`;
      if (address.startsWith(prefix) && files.has(path)) return path;
    } catch {
      // A malformed escape names no file.
    }
  }
  return undefined;
}
