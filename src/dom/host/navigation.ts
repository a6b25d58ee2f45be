/** Catches a page's navigations, so that the next page is prepared like the first. */
import type { PageSettings } from '../../backend/contract.js';
import { HolopaneError } from '../../base/errors.js';
import type { PageWindow } from '../realm/flat-tree.js';
import { parseURL } from '../realm/older-browsers.js';
import { isFragmentOf } from './history.js';

export interface Destination {
  url: string;
  kind: NavigationType;
  /** Of a form that posts. */
  body?: BodyInit;
}

export interface Navigator {
  /** The page wants another document. */
  navigate(destination: Destination): void;
  /** The page moves to a fragment of itself. */
  moveTo(url: string, replace: boolean): void;
  refuse(error: Error): void;
}

function encodeForm(data: FormData, sender: Element | null | undefined): BodyInit {
  const { formEnctype, form, enctype } = (sender ?? {}) as HTMLButtonElement & HTMLFormElement;
  if ((formEnctype || (form?.enctype ?? enctype)) === 'multipart/form-data') return data;
  return new URLSearchParams([...data].map(([name, value]) => [name, typeof value === 'string' ? value : value.name]));
}

/** The frame's sandbox does the blocking. This adds the events that say why, and keeps the view's links in the view. */
export function interceptNavigation(
  window: PageWindow,
  settings: PageSettings,
  navigator: Navigator,
  signal: AbortSignal,
): void {
  const { document, location, navigation } = window;
  const refusePopup = (url: unknown): null => {
    navigator.refuse(
      new HolopaneError('popup-blocked', `The page tried to open ${url} in a window.`, 'Set `allowPopups` to let it.'),
    );
    return null;
  };
  /** Whether a request for `target` is ours to handle. To its own links, a view is the top window. */
  const isOwn = (target: string): boolean =>
    /^(_top|_parent)$/i.test(target) ? !settings.allowHostNavigation : !navigation && /^(_self)?$/i.test(target);
  const isPopup = (target: string): boolean =>
    !settings.allowPopups && !/^(_top|_parent|_self)?$/i.test(target) && !document.getElementsByName(target).length;
  const follow = (url: string): void => {
    if (!isFragmentOf(url, location.href)) return navigator.navigate({ url, kind: 'push' });
    navigator.moveTo(url, url === location.href);
    location.replace(url);
  };
  const baseTarget = (): string => document.querySelector<HTMLBaseElement>('base[target]')?.target ?? '';

  const open = window.open.bind(window);
  window.open = (url = '', target, features) => {
    target ||= '_blank';
    if (isPopup(target)) return refusePopup(url);
    if (!isOwn(target)) return open(url, target, features);
    follow(new URL(url, document.baseURI).href);
    return window;
  };

  const onClick = (event: Event): void => {
    const link = event.composedPath().find((node) => (node as Element).matches?.('a[href],area[href]')) as
      Element | undefined;
    if (!link || event.defaultPrevented || link.hasAttribute('download')) return;
    const url = parseURL(link.getAttribute('href')!, document.baseURI)?.href;
    const target = link.getAttribute('target') ?? baseTarget();
    if (!url || url.startsWith('javascript:') || !(isPopup(target) || isOwn(target))) return;
    event.preventDefault();
    if (isOwn(target)) follow(url);
    else refusePopup(url);
  };
  const onSubmit = (event: SubmitEvent): void => {
    const form = event.target as HTMLFormElement;
    // Attributes, because a field called "action" hides the property.
    const read = (name: string): string | null =>
      event.submitter?.getAttribute(`form${name}`) ?? form.getAttribute(name);
    const method = read('method')?.toLowerCase();
    const target = read('target') ?? baseTarget();
    const url = parseURL(read('action') || location.href, document.baseURI);
    if (!url || event.defaultPrevented || method === 'dialog' || !(isPopup(target) || isOwn(target))) return;
    event.preventDefault();
    if (!isOwn(target)) return void refusePopup(url);
    const data = new FormData(form, event.submitter);
    if (method !== 'post') url.search = String(encodeForm(data, null));
    navigator.navigate({
      url: url.href,
      kind: 'push',
      body: method === 'post' ? encodeForm(data, event.submitter ?? form) : undefined,
    });
  };
  window.addEventListener('click', onClick, { signal });
  window.addEventListener('submit', onSubmit, { signal });

  let isRepeating = false;
  const onNavigate = (event: NavigateEvent): void => {
    const { navigationType: kind, destination, formData } = event;
    const { url } = destination;
    if (isRepeating || event.downloadRequest !== null || !event.cancelable) return;
    if (!destination.sameDocument) {
      event.preventDefault();
      navigator.navigate({ url, kind, body: formData ? encodeForm(formData, event.sourceElement) : undefined });
    } else if (event.hashChange) {
      navigator.moveTo(url, kind !== 'push');
      if (kind !== 'push') return;
      // A new entry would go into the host's history.
      event.preventDefault();
      isRepeating = true;
      location.replace(url);
      isRepeating = false;
    }
  };
  navigation?.addEventListener('navigate', onNavigate, { signal });
}
