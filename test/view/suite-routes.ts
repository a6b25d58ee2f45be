/** What the View suite's server has. */
import type { Route } from '../support/server.js';

const serve =
  (type: string, body: string): Route =>
  (_, response) =>
    response.writeHead(200, { 'content-type': type }).end(body);
export const routes = {
  '/suite/page.html': serve(
    'text/html',
    '<!doctype html><title>Served</title><script src="page.js"></script><body style="background:green">',
  ),
  '/suite/page.js': serve('text/javascript', '\nconsole.warn("careful");'),
  '/suite/never': () => {},
};

