/** The debug logs of `logFolder`. Each line is written at once, so that a crash loses none. */
import { appendFileSync, closeSync, mkdirSync, openSync } from 'node:fs';
import { join } from 'node:path';
import { HolopaneError } from '../../src/base/errors.js';

export class LogFiles {
  private files: { ultralight: number; pages: number } | undefined;

  constructor(folder: string) {
    try {
      mkdirSync(folder, { recursive: true });
      this.files = {
        ultralight: openSync(join(folder, 'ultralight.log'), 'a'),
        pages: openSync(join(folder, 'pages.log'), 'a'),
      };
    } catch (cause) {
      const remedy = 'Give `logFolder` a folder that can.';
      throw new HolopaneError('bad-option', `The folder ${folder} cannot be written to.`, remedy, { cause });
    }
  }

  /** Further lines of `text` are indented, so that none passes for an entry. */
  write(name: 'ultralight' | 'pages', level: string, text: string): void {
    if (!this.files) return;
    try {
      appendFileSync(this.files[name], `${new Date().toISOString()} ${level} ${text.replace(/\r\n?|\n/g, '\n  ')}\n`);
    } catch (error) {
      this.close();
      console.error(`The debug logs end here: ${(error as Error).message}`);
    }
  }

  close(): void {
    for (const file of Object.values(this.files ?? {})) closeSync(file);
    this.files = undefined;
  }
}
