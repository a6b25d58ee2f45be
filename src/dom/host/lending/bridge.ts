/**
 * The code of a lent element runs in the host page, while its nodes are in a view's frame. The bridge makes the host's
 * `window`, `document` and classes answer for those nodes too. It is up from the first loan to the end of the last.
 */
import { Hooks } from '../../realm/hooks.js';
import { createObserver } from '../../realm/page-observer.js';
import { bridgeAdoptedSheets, restoreSheets } from './adopted-sheets.js';
import { followMessages } from './cause.js';
import { bridgeHostClasses, bridgeViewClasses } from './classes.js';
import { followDefinitions, upgradeAtOnce, upgradeIn } from './custom-elements.js';
import { bridgeListeners, serveListeners } from './listeners.js';
import { elementsIn, loans, type Loan } from './loans.js';
import { bridgeLookups, leadUpToHost } from './lookups.js';
import { bridgeObservers } from './observers.js';
import { bridgePortals } from './portals.js';
import { followReactRoot } from './react-roots.js';
import { relayEvents, relayHostDispatches } from './relay.js';
import { followSheetEdits } from './sheet-copies.js';
import { followStyleElements } from './sheet-mirror.js';
import { bridgeStandingPopups } from './standing-popups.js';
import { followTimers } from './timers.js';
import { classifyCanvas, reportUnseenChanges } from './unseen-changes.js';
import { bridgeViewport } from './viewport.js';

const ADDITIONS = { childList: true, subtree: true };
const hostHooks = new Hooks();
let findIdleBoxes: () => void;

function raise(): void {
  const parts = [
    followMessages,
    followTimers,
    bridgeHostClasses,
    reportUnseenChanges,
    bridgeLookups,
    bridgeViewport,
    bridgeListeners,
    relayHostDispatches,
    bridgePortals,
    followDefinitions,
    followSheetEdits,
    followStyleElements,
  ];
  findIdleBoxes = bridgeStandingPopups(hostHooks);
  for (const part of [...parts, bridgeObservers]) part(hostHooks);
  bridgeAdoptedSheets(hostHooks, ShadowRoot.prototype);
  for (const element of elementsIn(document)) followReactRoot(hostHooks, element);
}

/** Looks after whatever comes into the view, by any way. */
function receiveNodes(loan: Loan): void {
  const receive = (node: Node): void => {
    if (!node.isConnected || node.nodeType !== Node.ELEMENT_NODE || loan.ancestors.has(node as Element)) return;
    upgradeIn(node);
    for (const element of elementsIn(node)) {
      restoreSheets(element);
      followReactRoot(hostHooks, element);
      if (element.localName === 'canvas') classifyCanvas(element as HTMLCanvasElement);
      if (!element.shadowRoot) continue;
      upgradeIn(element.shadowRoot);
      observer.observe(element.shadowRoot, ADDITIONS);
    }
  };
  const observer = createObserver(loan.document, (records) => {
    for (const { addedNodes } of records) addedNodes.forEach(receive);
  });
  observer.observe(loan.document.body, ADDITIONS);
  loan.hooks.defer(() => observer.disconnect());
}

/** Serves `loan` until its hooks are disposed. */
export function joinBridge(loan: Loan): void {
  const { hooks, window: page } = loan;
  if (!loans.size) raise();
  loans.set(loan.document, loan);
  hooks.defer(() => {
    loans.delete(loan.document);
    if (!loans.size) hostHooks.dispose();
  });
  bridgeViewClasses(loan);
  for (const { prototype } of [page.Document, page.ShadowRoot]) bridgeAdoptedSheets(hooks, prototype);
  hooks.on(page, 'pointerover pointerdown keydown', () => findIdleBoxes());
  leadUpToHost(loan);
  relayEvents(loan);
  serveListeners(loan);
  upgradeAtOnce(loan);
  receiveNodes(loan);
}
