/**
 * React renders all its roots from one queue, so the event that started a task does not say whose effects run in it.
 * It has no public hook for that. But it reads a root's `containerInfo` as it starts to render or to commit, and its
 * `current` before passive effects. Where a version does not, the cause of the task still holds.
 */
import type { Hooks } from '../../realm/hooks.js';
import { isSchedulerTask, switchTo } from './cause.js';
import { loanOf, loans } from './loans.js';

type FiberRoot = Record<'containerInfo' | 'current', unknown>;

function enter(container: Element): void {
  const loan = loanOf(container);
  // A root that has lent a part of its tree works for both sides.
  if (loan || ![...loans.values()].some(({ marker }) => container.contains(marker))) switchTo(loan);
}

function onRead(hooks: Hooks, root: FiberRoot, name: keyof FiberRoot, read: () => void): void {
  let value = root[name];
  Object.defineProperty(root, name, {
    get: () => (read(), value),
    set: (next) => {
      value = next;
    },
  });
  const held = new WeakRef(root);
  hooks.defer(restoring(held, name));
}

/** Holds the root weakly, since panels come and go for as long as the hooks last. */
const restoring = (held: WeakRef<FiberRoot>, name: keyof FiberRoot) => (): void => {
  const root = held.deref();
  if (root) Object.defineProperty(root, name, { value: root[name], writable: true });
};

/** Follows the React root that renders into `element`, if there is one. */
export function followReactRoot(hooks: Hooks, element: Element): void {
  const key = Object.keys(element).find((name) => name.startsWith('__reactContainer$'));
  const root = key && (Reflect.get(element, key) as { stateNode?: FiberRoot } | null)?.stateNode;
  if (!root || !Object.getOwnPropertyDescriptor(root, 'containerInfo')?.writable) return;
  onRead(hooks, root, 'containerInfo', () => loans.size && enter(element));
  onRead(hooks, root, 'current', () => loans.size && isSchedulerTask() && enter(element));
}
