/** The hidden iframe in which the browser lays a page out. */
import type { PageSettings } from '../../backend/contract.js';
import { withTrustedHTML } from './policy.js';

/**
 * Transparent and on screen rather than hidden, since a hidden frame cannot be focused or read by a screen reader, and
 * one off screen is throttled. The rest undoes what a host's style sheets may do to iframes. `light dark` gives the page
 * the user's colour scheme in place of the host's.
 */
const STYLE =
  'position:fixed;inset:0 auto auto 0;display:block;visibility:visible;content-visibility:visible;opacity:0;' +
  'pointer-events:none;z-index:-1;margin:0;border:0;padding:0;min-width:0;min-height:0;max-width:none;max-height:none;' +
  'transform:none;scale:none;rotate:none;transition:none;animation:none;color-scheme:light dark;';

function sandboxOf({ scripts, allowPopups, allowHostNavigation }: PageSettings): string {
  return (
    'allow-same-origin allow-forms' +
    (scripts ? ' allow-scripts' : '') +
    (allowPopups ? ' allow-popups allow-popups-to-escape-sandbox allow-modals allow-downloads' : '') +
    (allowHostNavigation ? ' allow-top-navigation' : '')
  );
}

export function sizeFrame({ style, parentElement }: HTMLIFrameElement, width: number, height: number): void {
  style.setProperty('width', `${width}px`, 'important');
  style.setProperty('height', `${height}px`, 'important');
  style.setProperty('zoom', `${1 / (parentElement?.currentCSSZoom ?? 1)}`, 'important');
}

/**
 * Adds a frame with an empty document, ready to be written to. That document comes from a blob, because the initial
 * about:blank raises no `navigate` events and a srcdoc is never in quirks mode. Aborting removes the frame.
 */
export function createFrame(settings: PageSettings, signal: AbortSignal): Promise<HTMLIFrameElement> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const frame = document.createElement('iframe');
    const url = URL.createObjectURL(new Blob([], { type: 'text/html;charset=utf-8' }));
    const finish = (): void => {
      URL.revokeObjectURL(url);
      frame.onload = null;
      signal.removeEventListener('abort', finish);
      if (!signal.aborted) return resolve(frame);
      frame.remove();
      reject(signal.reason);
    };
    signal.addEventListener('abort', finish);
    frame.onload = () => {
      // The host's Content-Security-Policy refuses blob: frames.
      const isRefused = !frame.contentDocument && !frame.hasAttribute('srcdoc');
      // A document that is opened during its frame's load event never raises its own.
      if (!isRefused) return void setTimeout(finish);
      try {
        withTrustedHTML('', (empty) => (frame.srcdoc = empty));
      } catch (error) {
        frame.remove();
        reject(error);
        finish();
      }
    };
    frame.title = 'Panel';
    frame.style.cssText = STYLE.replaceAll(';', '!important;');
    frame.setAttribute('sandbox', sandboxOf(settings));
    frame.src = url;
    // Outside <body>, which apps clear, transform and count the children of.
    document.documentElement.append(frame);
    sizeFrame(frame, settings.width, settings.height);
  });
}
