import { useFrame, useStore, type RootStore } from '@react-three/fiber';
import { useEffect, useLayoutEffect, useState } from 'react';
import { Holopane } from '../three/index.js';
import { servePointerProps } from './pointer-props.js';

interface Shared {
  ui: Holopane;
  users: number;
  /** The users that get frames, which those that Suspense hides do not. The first one updates `ui`. */
  shown: object[];
  life: AbortController;
}

const byCanvas = new WeakMap<RootStore, Shared>();

/** A portal has a store of its own, whose scene is only the portal's container. */
function rootOf(store: RootStore): RootStore {
  const { previousRoot } = store.getState();
  return previousRoot ? rootOf(previousRoot) : store;
}

/** Takes input where Fiber does, which `eventSource` moves off the canvas. */
function followEventSource(ui: Holopane, root: RootStore, signal: AbortSignal): void {
  let last: unknown;
  const follow = (): void => {
    const { events, gl } = root.getState();
    if (events.connected === last) return;
    let source = (last = events.connected) as HTMLElement | null | undefined;
    // Each of drei's views names its own box as the source, so the one that holds them all is needed.
    if (getComputedStyle(gl.domElement).pointerEvents === 'none')
      while (source && !source.contains(gl.domElement)) source = source.parentElement;
    if (source instanceof HTMLElement) ui.input.element = source;
  };
  follow();
  signal.addEventListener('abort', root.subscribe(follow));
}

function share(root: RootStore): Shared {
  const { gl: renderer, scene, camera } = root.getState();
  const ui = new Holopane({ renderer, scene, camera });
  const shared: Shared = { ui, users: 0, shown: [], life: new AbortController() };
  followEventSource(ui, root, shared.life.signal);
  servePointerProps(ui, root.getState, shared.life.signal);
  ui.on('needsupdate', () => root.getState().invalidate());
  byCanvas.set(root, shared);
  return shared;
}

/**
 * The `Holopane` of this canvas, or null in the first render. All components share one, which is updated before each
 * frame and disposed of with the last of them.
 */
export function useHolopane(): Holopane | null {
  const root = rootOf(useStore());
  const [shared, setShared] = useState<Shared | null>(null);
  const [user] = useState({});
  useEffect(() => {
    const used = byCanvas.get(root) ?? share(root);
    used.users++;
    setShared(used);
    return () => {
      used.users--;
      // StrictMode and fast refresh run the effect again at once, and other effects still hold the object.
      queueMicrotask(() => {
        if (used.users || byCanvas.get(root) !== used) return;
        byCanvas.delete(root);
        used.life.abort();
        used.ui.dispose();
      });
    };
  }, [root]);
  useLayoutEffect(() => {
    if (!shared) return;
    shared.shown.push(user);
    root.getState().invalidate();
    return () => void shared.shown.splice(shared.shown.indexOf(user), 1);
  }, [root, shared, user]);
  useFrame(() => {
    if (shared?.shown[0] !== user) return;
    shared.ui.camera = root.getState().camera;
    shared.ui.update();
  });
  return shared?.ui ?? null;
}
