/** Lends an element of the host page to a view. The element itself moves, so its listeners and its state come along. */
import { HolopaneError } from '../../../base/errors.js';
import { BORN_IN_VIEW } from '../../../base/relayed.js';
import { Hooks } from '../../realm/hooks.js';
import type { HostedDocument } from '../hosted-document.js';
import { keepingSheets } from './adopted-sheets.js';
import { copyAncestors } from './ancestors.js';
import { joinBridge } from './bridge.js';
import { disown, runFor } from './cause.js';
import { naturalize } from './classes.js';
import { elementsIn, loans, type Loan } from './loans.js';
import { hideMove, serveObservers } from './observers.js';
import { SheetMirror } from './sheet-mirror.js';
import { runWaitingFrames } from './timers.js';

/** Moves `node` between the host and a view. */
function move(node: Node, action: () => void): void {
  keepingSheets(node, action);
  hideMove(node);
}

/** The app lives on in the host, and will look for its portals there. */
function giveBack(loan: Loan, home: Document): void {
  const { element, marker, document: page, portals } = loan;
  // Unless the app has put the element somewhere else in the meantime.
  const nodes = [element, ...[...page.body.childNodes].filter((node) => portals.has(node))];
  for (const node of nodes.filter(({ ownerDocument }) => ownerDocument === page)) {
    for (const each of elementsIn(node)) naturalize(each, loan);
    move(node, () => {
      if (node !== element) home.body.append(home.adoptNode(node));
      else if (marker.parentNode && element.isConnected) marker.before(element);
      else home.adoptNode(element);
    });
  }
  marker.remove();
}

function begin(loan: Loan, hosted: HostedDocument, home: Document): void {
  const { element } = loan;
  const root = element.getRootNode();
  const parent = copyAncestors(loan, home);
  joinBridge(loan);
  const handObserversOver = serveObservers(loan);
  hosted.signal.addEventListener('abort', () =>
    runFor(undefined, () => {
      giveBack(loan, home);
      handObserversOver();
      loan.hooks.dispose();
    }),
  );
  const sheets = new SheetMirror(root instanceof ShadowRoot ? [home, root] : [home], loan);
  hosted.onTick = (isStalled) => {
    disown();
    sheets.update();
    if (isStalled) runWaitingFrames();
  };
  element.before(loan.marker);
  // Custom elements are connected anew, and may add their listeners again.
  runFor(loan, () => move(element, () => parent.append(element)));
}

/** Checks `element`. Returns the function that writes a document around it, and gives it back when that document goes. */
export function lend(element: HTMLElement): (hosted: HostedDocument) => void {
  if (element?.nodeType !== Node.ELEMENT_NODE || element.contains(document.body)) {
    const remedy = 'Pass the element that holds your UI.';
    throw new HolopaneError('bad-option', '`element` is not an element inside <body>.', remedy);
  }
  return (hosted) => {
    if ([...loans.values()].some((loan) => loan.element === element)) {
      const remedy = 'Attach that view to both meshes.';
      throw new HolopaneError('element-in-use', 'The element is already in another view.', remedy);
    }
    const { frame, window, document: page } = hosted;
    const home = element.isConnected ? element.ownerDocument : document;
    const loan: Loan = {
      element,
      frame,
      window,
      document: page,
      marker: home.createComment(''),
      ancestors: new Set(),
      portals: new WeakSet(),
      isBornHere: element.hasAttribute(BORN_IN_VIEW),
      hooks: new Hooks(),
    };
    const doctype = home.compatMode === 'CSS1Compat' ? '<!doctype html>' : '';
    hosted.write(`${doctype}<body>`, () => runFor(undefined, () => begin(loan, hosted, home)));
  };
}
