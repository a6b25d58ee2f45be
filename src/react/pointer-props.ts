/** A press on a view is kept from the canvas's listeners, and so from Fiber's. This hands it to the handlers around that view. */
import type { RootState } from '@react-three/fiber';
import type { Intersection, Mesh, Texture } from 'three';
import type { Holopane } from '../three/index.js';

const HANDLERS = {
  pointerdown: 'onPointerDown',
  pointermove: 'onPointerMove',
  pointerup: 'onPointerUp',
  pointercancel: 'onPointerCancel',
  click: 'onClick',
  dblclick: 'onDoubleClick',
  contextmenu: 'onContextMenu',
} as const;

function showsView(ui: Holopane, { object }: Intersection): boolean {
  const maps = [(object as Mesh).material ?? []].flat().flatMap((material): Texture[] => Object.values(material));
  return 'view' in object || ui.views.some(({ texture }) => maps.includes(texture));
}

/** What lies behind the view hears nothing, and nothing is told that it was missed. */
function handOver(ui: Holopane, state: RootState, handle: () => void): void {
  const { events, internal, onPointerMissed } = state;
  const { filter } = events;
  const { interaction } = internal;
  let isHit = true;
  state.onPointerMissed = undefined;
  events.filter = (all, at) => {
    const hits = (filter?.(all, at) ?? all).filter((hit) => showsView(ui, hit));
    if (!(isHit = hits.length > 0)) internal.interaction = [];
    return hits;
  };
  try {
    handle();
  } finally {
    events.filter = filter;
    state.onPointerMissed = onPointerMissed;
    if (!isHit) internal.interaction = interaction;
  }
}

/** Call it after `ui` has added its own listeners. */
export function servePointerProps(ui: Holopane, getState: () => RootState, signal: AbortSignal): void {
  for (const [type, name] of Object.entries(HANDLERS)) {
    const listener = (event: Event): void => {
      const state = getState();
      if (event.cancelBubble && ui.consumed(event)) handOver(ui, state, () => state.events.handlers?.[name](event));
    };
    window.addEventListener(type, listener, { capture: true, signal });
  }
}
