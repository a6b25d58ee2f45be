/** Gets a page's HTML, from the registered files or the network. */
import { HolopaneError } from '../../base/errors.js';
import { decodeText, withDoctype } from '../../files/decode-text.js';
import type { VirtualFiles } from '../../files/virtual-files.js';
import { htmlTooLarge, LIMITS } from '../../base/limits.js';
import { filePathOf } from './files/file-path.js';

export interface FetchedPage {
  /** After redirects. */
  url: string;
  html: string;
  warning?: string;
}

const SAME_ORIGIN = "Serve the page from the app's own origin, register it in `files`, or use the ultralight backend.";

export const escapeHTML = (text: string): string => text.replace(/[&<"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** The absolute form of `url`. Throws unless a dom view can load it. */
export function resolvePageURL(url: string): string {
  let parsed: URL;
  try {
    parsed = new URL(url, document.baseURI);
  } catch {
    throw new HolopaneError('bad-url', `"${url}" is not a URL.`, 'Give a path such as /menu.html.');
  }
  const isLocal = parsed.protocol === location.protocol && parsed.host === location.host;
  if (isLocal || parsed.origin === origin || /^(data:|about:blank$)/.test(parsed.href)) return parsed.href;
  throw new HolopaneError(
    'cross-origin',
    `${parsed} is cross-origin, and the browser lets no one draw such a page.`,
    SAME_ORIGIN,
  );
}

async function readBody(response: Response): Promise<Uint8Array> {
  const reader = response.body?.getReader();
  const parts: BlobPart[] = [];
  for (let size = 0, part; (part = (await reader?.read())?.value); parts.push(part)) {
    if ((size += part.length) <= LIMITS.htmlBytes) continue;
    void reader?.cancel();
    throw htmlTooLarge();
  }
  return new Uint8Array(await new Blob(parts).arrayBuffer());
}

/** Fetches `url`, which `resolvePageURL` has passed. An image or a text file gets a page around it. */
export async function fetchPage(url: string, files: VirtualFiles | undefined, init: RequestInit): Promise<FetchedPage> {
  if (url === 'about:blank') return { url, html: '' };
  const path = files && filePathOf(files, url);
  const failed = (cause: unknown): never => {
    if (cause instanceof HolopaneError) throw cause;
    const what = `${url} could not be fetched: the server is out of reach, or redirects to another origin.`;
    throw new HolopaneError('load-failed', what, SAME_ORIGIN, { cause });
  };
  const response = path
    ? await (await import('./files/file-server.js')).fileResponse(files, path)
    : await fetch(url, { ...init, mode: 'same-origin', headers: { accept: 'text/html,*/*;q=0.8' } }).catch(failed);
  if (!response.ok) {
    throw new HolopaneError(
      'load-failed',
      `${url} gave HTTP status ${response.status}.`,
      'Check the address and the server.',
    );
  }
  const type = response.headers.get('content-type') ?? '';
  const { text, warning } = decodeText(await readBody(response).catch(failed), type);
  if (response.redirected) url = response.url + new URL(url).hash;
  if (type.startsWith('image/'))
    return { url, html: `<!doctype html><body style="margin:0"><img src="${escapeHTML(url)}">` };
  // Text that a server does not call HTML must not run as HTML.
  if (type && !/html/i.test(type)) return { url, html: `<pre style="white-space:pre-wrap">${escapeHTML(text)}` };
  return { url, html: path ? withDoctype(text) : text, warning };
}
