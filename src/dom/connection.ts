import type { DrawSink } from '../stream/types.js';
import type { BackendConnection, Page, PageClient, PageSettings } from '../backend/contract.js';
import { FrameClock } from './host/frame-clock.js';
import { DomPage } from './page.js';
import { PaintResources } from './painter.js';
import { pollPages } from './watch/page-watcher.js';

/** The pages of one driver, with the clock and the paint resources that they share. */
export class DomConnection implements BackendConnection {
  /** Replaced and never changed, since a page's handler may dispose a view in the middle of a frame. */
  private pages: readonly DomPage[] = [];
  private readonly clock = new FrameClock(() => this.pages.forEach((page) => page.runFrame()));
  private readonly resources: PaintResources;

  constructor(sink: DrawSink) {
    this.resources = new PaintResources(sink);
  }

  createPage(settings: PageSettings, client: PageClient): Page {
    const page: DomPage = new DomPage(this.resources, this.clock, settings, client, () => {
      this.pages = this.pages.filter((other) => other !== page);
      if (!this.pages.length) this.clock.stop();
    });
    this.pages = [...this.pages, page];
    return page;
  }

  tick(timeMs: number): void {
    const { pages } = this;
    if (pages.length) this.clock.tick();
    for (let i = 0; i < pages.length; i++) pages[i].tick(timeMs);
    pollPages();
  }

  setSpareMemory(bytes: number): void {
    this.resources.cache.budget = bytes;
  }

  restore(): void {
    this.resources.restore();
  }

  dispose(): void {
    for (const page of this.pages) page.dispose();
    this.resources.dispose();
  }
}
