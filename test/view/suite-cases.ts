import { APP_CASES } from './suite-app.js';
import { INPUT_CASES } from './suite-input.js';
import { PAGE_CASES } from './suite-pages.js';

export const CASES = { ...PAGE_CASES, ...INPUT_CASES, ...APP_CASES };
