/** Serves pages their files: HTML strings, then virtual files, then the root folder. */
import { createServer } from 'node:http';
import type { Socket } from 'node:net';
import { type Fault, toFault } from '../../src/remote/protocol.js';
import { normalizePath } from '../../src/files/virtual-files.js';
import type { ConsoleMessage } from '../../src/backend/contract.js';
import type { Order } from '../page/channels.js';
import { pathOf, prepareFile, readResource, RESOURCE_PREFIX, type ServedFile } from './files.js';
import type { LogLevel } from './options.js';
import type { Setup } from './setup.js';

/**
 * A `file:` page can read any file of the machine by a synchronous request, which passes the engine's file system by.
 * An http page cannot, so an isolated engine has its root at this name, which only its own proxy knows.
 */
export const ROOT_HOST = 'holopane.localhost';
const ROOT_ORIGIN = `http://${ROOT_HOST}`;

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
  readonly views: ReadonlyMap<number, FileUser>;
  readonly sessions: readonly FileOwner[];
  log(level: LogLevel, text: string): void;
}

export class FileService {
  /** Some virtual files have changed since the last load. */
  hasNewFiles = false;
  /** What the engine may have in its cache. */
  private readonly served = new Set<string>();
  private readonly server = createServer(async ({ url }, response) => {
    const file = await this.read(pathOf(`file://${url}`));
    if (!file) return void response.writeHead(404, { 'content-type': 'text/plain' }).end();
    const type = file.type.startsWith('text/') ? `${file.type}; charset=utf-8` : file.type;
    response.writeHead(200, { 'content-type': type, 'cache-control': 'no-store' }).end(file.bytes);
  });

  constructor(private readonly runtime: FileRuntime) {}

  /** The address that the engine loads for the app's `url`. */
  toUltralightURL(url: string): string {
    return this.runtime.setup.options.isolated ? url.replace(/^file:\/\/[^/]*/, ROOT_ORIGIN) : url;
  }

  /** To the app, the root is always `file:///`. */
  toAppURL(url: string): string {
    const isOurs = this.runtime.setup.options.isolated && url.startsWith(`${ROOT_ORIGIN}/`);
    return isOurs ? `file://${url.slice(ROOT_ORIGIN.length)}` : url;
  }

  /** Takes a connection to `ROOT_HOST`. */
  accept(socket: Socket): void {
    this.server.emit('connection', socket);
  }

  /** Answers the engine's file system. */
  async open(asked: string): Promise<ServedFile | undefined> {
    const { resources, options } = this.runtime.setup;
    const path = normalizePath(asked);
    if (!path?.startsWith(`/${RESOURCE_PREFIX}`)) return options.isolated ? undefined : this.read(path);
    const bytes = readResource(resources, path.slice(RESOURCE_PREFIX.length + 1));
    return bytes && { bytes, type: 'application/octet-stream' };
  }

  /** Takes files out of the engine's cache if the next page would otherwise get an old one. */
  refresh(): void {
    const { setup, views } = this.runtime;
    const hasChanged = setup.root.hasChanged() || this.hasNewFiles;
    this.hasNewFiles = false;
    if (!hasChanged || !this.served.size || setup.options.isolated) return;
    // A purge spares whatever a live page uses, but a page's own uncached fetch replaces it.
    const helper = [...views.values()].find(({ loader, settings }) => loader.path && settings.scripts);
    if (helper) helper.order(['evict', [...this.served]]);
    else setup.shim.call('renderer', 'ulPurgeMemory');
    this.served.clear();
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
      const bytes = owner ? await owner.readFile(path) : runtime.setup.root.read(path);
      if (!bytes) return undefined;
      const file = prepareFile(path, bytes, showing.length ? (owner ? 'virtual' : 'disk') : undefined);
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
