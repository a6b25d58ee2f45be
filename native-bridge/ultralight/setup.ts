import type { HostFilter } from '../network/allow-list.js';
import type { RootFolder } from './files.js';
import type { Fonts } from './fonts.js';
import type { Library } from './library.js';
import type { LogFiles } from './log-files.js';
import type { UltralightOptions } from './options.js';
import type { Calls } from './settings.js';

/** What is fixed from a start of Ultralight to its stop. */
export interface Setup extends Library {
  options: UltralightOptions;
  settings: { renderer: Calls; view: Calls };
  /** Whether views may use the GPU path. */
  accelerated: boolean;
  /** What the root's pages are to Ultralight: files, a site, or a site that can do what files can, bar reading the disk. */
  rights: 'file' | 'site' | 'site-with-file-manners';
  resources: string;
  /** The folder of the inspector's files, if the SDK has them. */
  inspector: string | undefined;
  root: RootFolder;
  allows: HostFilter | undefined;
  fonts: Fonts | undefined;
  logFiles: LogFiles | undefined;
}
