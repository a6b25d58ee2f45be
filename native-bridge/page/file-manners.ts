/**
 * Lets the root's pages, which are served as a site, do two things that `file:` pages can: name the root's files as
 * `file:///`, and read any site without CORS. A request for `openPath` makes the host's proxy grant that for an origin.
 */
export function installFileManners(root: string, openPath: string): void {
  if (origin !== root) return;
  const { fetch, XMLHttpRequest: Request } = globalThis;
  const { open } = Request.prototype;
  const opened = new Set<string>();
  const inRoot = (url: string): string => url.replace(/^file:\/\/[^/]*/i, root);

  /** Says whether `address` is on another site, and opens that. */
  function openSite(address: string): boolean {
    let site: string;
    try {
      site = new URL(address, document.baseURI).origin;
    } catch {
      return false;
    }
    if (site === root || !/^https?:/.test(site)) return false;
    if (opened.has(site)) return true;
    opened.add(site);
    const request = new Request();
    try {
      open.call(request, 'GET', `${root}${openPath}?${site}`, false);
      request.send();
    } catch {
      // The page's own policy forbids it, so CORS holds.
    }
    return true;
  }

  globalThis.fetch = (input, init) => {
    const given = input instanceof globalThis.Request ? input : undefined;
    const address = given?.url ?? String(input);
    if (inRoot(address) !== address) return fetch(inRoot(address), init);
    if (!openSite(inRoot(address))) return fetch(input, init);
    const credentials = (init?.credentials ?? given?.credentials) === 'omit' ? 'omit' : 'include';
    return fetch(input, { ...init, mode: 'cors', credentials });
  };

  Request.prototype.open = function (...args: [method: string, url: string | URL]) {
    args[1] = inRoot(String(args[1]));
    Reflect.apply(open, this, args);
    if (openSite(args[1])) this.withCredentials = true;
  };

  // The host rewrites the addresses in the root's files. This catches those that scripts put together.
  addEventListener(
    'error',
    (event) => {
      const { target } = event;
      if (!(target instanceof HTMLImageElement) || inRoot(target.src) === target.src) return;
      event.stopImmediatePropagation();
      target.src = inRoot(target.src);
    },
    true,
  );
}
