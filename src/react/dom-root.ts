/** React DOM inside a tree of three's renderer. */
import { createElement, useEffect, useLayoutEffect, useState, type ReactNode } from 'react';
import { createRoot, type Root } from 'react-dom/client';
import { ContextBridge } from './context-bridge.js';

function DomRoot({ container, tree }: { container: HTMLElement; tree: ReactNode }): null {
  const [root, setRoot] = useState<Root | null>(null);
  // Not a layout effect, which Suspense would undo while it hides the panel.
  useEffect(() => {
    // Each root has an element of its own, since the last one may not have unmounted yet.
    const element = container.appendChild(container.ownerDocument.createElement('div'));
    element.style.height = '100%';
    const created = createRoot(element);
    setRoot(created);
    return () => {
      element.remove();
      setRoot(null);
      // React refuses to unmount a root while it commits another.
      queueMicrotask(() => created.unmount());
    };
  }, [container]);
  useLayoutEffect(() => root?.render(tree));
  return null;
}

/** Renders `children` with react-dom into `container`, with the contexts of the place where this is put. */
export const domContent = (container: HTMLElement | null, children: ReactNode): ReactNode =>
  container &&
  createElement(ContextBridge, { render: (provide) => createElement(DomRoot, { container, tree: provide(children) }) });
