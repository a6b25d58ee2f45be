/** Serves pages their files: HTML strings, virtual files, the app's `readFile`, then the root folder. */
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { type Fault, toFault } from '../../src/remote/protocol.js';
import { mimeTypeOf } from '../../src/files/mime-types.js';
import { normalizePath } from '../../src/files/virtual-files.js';
import type { ConsoleMessage } from '../../src/backend/contract.js';
import type { Network } from '../network/network.js';
import { OPEN_PATH, type Order, ROOT_ORIGIN } from '../page/channels.js';
import { sitesReadBy, withRootURLs } from './file-manners.js';
import { INSPECTOR, pathOf, prepareFile, readResource, RESOURCE_PREFIX, type ServedFile } from './files.js';
import type { LogLevel } from './options.js';
import type { Setup } from './setup.js';

/** Holds virtual files. */
export interface FileOwner {
  hasFile(path: string): boolean;
  readFile(path: string): Promise<Uint8Array | undefined>;
}

/** A view, which may be the one that asks for a file. */
interface FileUser {
  readonly session: FileOwner;
  readonly settings: { scripts: boolean };
  readonly loader: { path: string | undefined; documents: Map<string, string>; refuse(reason: Fault): void };
  order(order: Order): void;
  emit(name: 'console', message: ConsoleMessage): void;
}

interface FileRuntime {
  readonly setup: Setup;
  readonly network: Network;
  readonly views: ReadonlyMap<number, FileUser>;
  readonly sessions: readonly FileOwner[];
  log(level: LogLevel, text: string): void;
}

export class FileService {
  /** Some virtual files have changed since the last load. */
  hasNewFiles = false;
  /** What the engine may have in its cache. */
  private readonly served = new Set<string>();
  private readonly server = createServer(
    { keepAliveTimeout: 0 },
    (request, response) => void this.serve(request, response),
  );

  constructor(private readonly runtime: FileRuntime) {}

  /** The address that Ultralight loads for the app's `url`. */
  toUltralightURL(url: string): string {
    return this.runtime.setup.rights === 'file' ? url : url.replace(/^file:\/\/[^/]*/, ROOT_ORIGIN);
  }

  /** To the app, the root is always `file:///`. */
  toAppURL(url: string): string {
    const isOurs = this.runtime.setup.rights !== 'file' && url.startsWith(`${ROOT_ORIGIN}/`);
    return isOurs ? `file://${url.slice(ROOT_ORIGIN.length)}` : url;
  }

  /** Takes a connection to `ROOT_HOST`. */
  accept(socket: Socket): void {
    this.server.emit('connection', socket);
  }

  /** Answers the engine's file system. */
  async open(asked: string): Promise<ServedFile | undefined> {
    const { resources, rights, inspector } = this.runtime.setup;
    const path = normalizePath(asked);
    const tool = inspector && path?.startsWith(INSPECTOR) && readResource(inspector, path.slice(INSPECTOR.length));
    if (tool) return { bytes: tool, type: mimeTypeOf(path!) };
    if (!path?.startsWith(`/${RESOURCE_PREFIX}`)) return rights === 'file' ? this.read(path) : undefined;
    const bytes = readResource(resources, path.slice(RESOURCE_PREFIX.length + 1));
    return bytes && { bytes, type: 'application/octet-stream' };
  }

  /** Takes files out of the engine's cache if the next page would otherwise get an old one. */
  refresh(): void {
    const { setup, views } = this.runtime;
    const hasChanged = setup.root.hasChanged() || this.hasNewFiles;
    this.hasNewFiles = false;
    if (!hasChanged || !this.served.size || setup.rights !== 'file') return;
    // A purge spares whatever a live page uses, but a page's own uncached fetch replaces it.
    const helper = [...views.values()].find(({ loader, settings }) => loader.path && settings.scripts);
    if (helper) helper.order(['evict', [...this.served]]);
    else setup.shim.call('renderer', 'ulPurgeMemory');
    this.served.clear();
  }

  private async serve({ url = '' }: IncomingMessage, response: ServerResponse): Promise<void> {
    const { setup, network } = this.runtime;
    const actsAsFiles = setup.rights === 'site-with-file-manners';
    const headers = { 'content-type': 'text/plain', 'cache-control': 'no-store' };
    const site = actsAsFiles && url.startsWith(`${OPEN_PATH}?`) && URL.parse(url.slice(OPEN_PATH.length + 1));
    if (site) {
      network.open(site);
      return void response.writeHead(200, headers).end();
    }
    const file = url.startsWith('/') ? await this.read(pathOf(`file://${url}`)) : undefined;
    // A missing file is a failed request, and has no status.
    if (!file) return void (actsAsFiles ? response.destroy() : response.writeHead(404, headers).end());
    headers['content-type'] = file.type.startsWith('text/') ? `${file.type}; charset=utf-8` : file.type;
    const isSource = actsAsFiles && /^text\/(html|css|javascript)$/.test(file.type);
    if (!isSource) return void response.writeHead(200, headers).end(file.bytes);
    const text = new TextDecoder().decode(file.bytes);
    for (const other of sitesReadBy(text)) network.open(other);
    response.writeHead(200, headers).end(withRootURLs(text));
  }

  /** The engine does not say which view asks, so the virtual files of all sessions are one name space. */
  private async read(path: string | undefined): Promise<ServedFile | undefined> {
    if (!path) return undefined;
    const { runtime } = this;
    const views = [...runtime.views.values()];
    const html = views.find(({ loader }) => loader.documents.has(path))?.loader.documents.get(path);
    if (html !== undefined) return { bytes: Buffer.from(html), type: 'text/html' };
    const showing = views.filter(({ loader }) => loader.path === path);
    const owner = [...showing.map((view) => view.session), ...runtime.sessions].find((session) =>
      session.hasFile(path),
    );
    try {
      const virtual = owner ? await owner.readFile(path) : await runtime.setup.options.readFile?.(path);
      const bytes = typeof virtual === 'string' ? Buffer.from(virtual) : (virtual ?? runtime.setup.root.read(path));
      if (!bytes) return undefined;
      const file = prepareFile(path, bytes, showing.length ? (virtual == null ? 'disk' : 'virtual') : undefined);
      if (!showing.length) this.served.add(path);
      for (const view of showing) {
        if (file.warning) view.emit('console', { level: 'warn', text: file.warning, source: path, line: 0, column: 0 });
      }
      return file;
    } catch (error) {
      for (const view of showing) view.loader.refuse(toFault(error));
      if (!showing.length) runtime.log('error', `Could not read ${path}: ${toFault(error).message}`);
      return undefined;
    }
  }
}
