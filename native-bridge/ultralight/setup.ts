import type { RootFolder } from './files.js';
import type { Library } from './library.js';
import type { HostFilter } from './network.js';
import type { UltralightOptions } from './options.js';

/** What is fixed from a start of Ultralight to its stop. */
export interface Setup extends Library {
  options: UltralightOptions;
  resources: string;
  root: RootFolder;
  allows: HostFilter | undefined;
}
