/** Turns what a page logs and what goes wrong in it into view events. */
import type { PageClient } from '../../backend/contract.js';
import { HolopaneError } from '../../base/errors.js';
import type { PageWindow } from '../realm/flat-tree.js';
import { refusal } from './policy.js';

const LEVELS = ['log', 'info', 'warn', 'error', 'debug'] as const;

function describe(value: unknown): string {
  try {
    const isData = Array.isArray(value) || Object.prototype.toString.call(value) === '[object Object]';
    return isData ? JSON.stringify(value) : String(value);
  } catch {
    return '[object]';
  }
}

function format([first, ...rest]: unknown[]): string {
  const fill = (sign: string): string => {
    if (!rest.length) return sign;
    const value = rest.shift();
    return sign === '%c' ? '' : describe(value);
  };
  const head = typeof first === 'string' ? first.replace(/%[sdifoOc]/g, fill) : describe(first);
  return [head, ...rest.map(describe)].join(' ');
}

/** Reports until `signal` aborts. The browser's console still gets everything. */
export function report(window: PageWindow, client: PageClient, signal: AbortSignal): void {
  const { console, document } = window;
  for (const level of LEVELS) {
    const original = console[level];
    console[level] = (...values: unknown[]) => {
      // The first place on the stack is this function.
      const places = [...(new Error().stack ?? '').matchAll(/([^\s(@]+):(\d+):(\d+)\)?$/gm)];
      const [, script = '', line = 0, column = 0] = places[1] ?? [];
      // Chromium gives no address to an inline script that was written into its document.
      const source = script.includes(':') ? script : document.URL;
      client.emit('console', {
        level,
        text: values.length ? format(values) : '',
        source,
        line: +line,
        column: +column,
      });
      original(...values);
    };
  }

  const thrown = (what: string, cause: unknown): void =>
    client.emit(
      'error',
      new HolopaneError('page-error', `The page threw ${what}.`, 'Fix or catch it in the page.', { cause }),
    );
  const missing = (what: string): void =>
    client.emit(
      'error',
      new HolopaneError('resource-failed', `The page could not load ${what}.`, 'Check its address and its format.'),
    );

  const onError = (event: ErrorEvent): void => {
    const element = event.target as HTMLImageElement;
    // Without an import, it is the policy that refused it, which has its own report.
    if (element.localName === 'style' && !element.textContent.includes('@import')) return;
    if (element.localName) {
      const address = element.getAttribute('src') ?? element.getAttribute('href') ?? element.currentSrc;
      if (address !== '') missing(`<${element.localName}> ${address?.slice(0, 200) ?? 'or one of its imports'}`);
    } else if (event.message && !event.message.startsWith('ResizeObserver loop')) {
      thrown(
        `${describe(event.error ?? event.message)} (${event.filename || document.URL}:${event.lineno})`,
        event.error,
      );
    }
  };
  window.addEventListener('error', onError, { capture: true, signal });
  window.addEventListener('unhandledrejection', ({ reason }) => thrown(describe(reason), reason), { signal });
  const refused = new Set<string>();
  const onViolation = ({ effectiveDirective, blockedURI, disposition }: SecurityPolicyViolationEvent): void => {
    const error = refusal(blockedURI === 'inline' ? "the page's inline code" : blockedURI, effectiveDirective);
    if (disposition === 'enforce' && !refused.has(error.message)) client.emit('error', error);
    refused.add(error.message);
  };
  window.addEventListener('securitypolicyviolation', onViolation, { signal });
  document.fonts.addEventListener(
    'loadingerror',
    ({ fontfaces }) => fontfaces.forEach(({ family }) => missing(`the font ${family}`)),
    { signal },
  );
}
