import { useThree, type ThreeElements } from '@react-three/fiber';
import { createElement, useEffect, useImperativeHandle, useLayoutEffect, useRef, useState } from 'react';
import type { ReactNode, Ref } from 'react';
import { createRoot, type Root } from 'react-dom/client';
import { BORN_IN_VIEW } from '../base/relayed.js';
import type { Panel } from '../three/index.js';
import { ContextBridge } from './context-bridge.js';
import { useHolopane } from './use-holopane.js';

/** Other props, such as `position`, go to a group around the panel. */
export interface HtmlPanelProps extends Omit<ThreeElements['group'], 'children' | 'ref'> {
  /** In CSS px. One of them is 1 mm. */
  width: number;
  height: number;
  /** DOM elements. They see the contexts around the panel, and the host page's style sheets. */
  children?: ReactNode;
  /** A page to show in place of `children`. */
  url?: string;
  html?: string;
  deviceScale?: number | 'auto';
  transparent?: boolean;
  background?: string;
  scripts?: boolean;
  curvature?: number;
  onMessage?: (data: unknown) => void;
  /** Without it, faults go to the console. */
  onError?: (error: Error) => void;
  ref?: Ref<Panel | null>;
}

/** Renders `tree` with react-dom into `container`. */
function DomRoot({ container, tree }: { container: HTMLElement; tree: ReactNode }): null {
  const root = useRef<Root | null>(null);
  useLayoutEffect(() => {
    // Each root has an element of its own, since the last one may not have unmounted yet.
    const element = container.appendChild(container.ownerDocument.createElement('div'));
    element.style.height = '100%';
    const created = (root.current = createRoot(element));
    return () => {
      element.remove();
      // React refuses to unmount a root while it commits another.
      queueMicrotask(() => created.unmount());
    };
  }, [container]);
  useLayoutEffect(() => root.current?.render(tree));
  return null;
}

/** A panel whose content is React DOM, or a page. */
export function HtmlPanel(props: HtmlPanelProps): ReactNode {
  const { width, height, children, url, html, deviceScale = 'auto', transparent, background, scripts, ...more } = props;
  const { curvature, onMessage, onError, ref, ...group } = more;
  const ui = useHolopane();
  const invalidate = useThree((state) => state.invalidate);
  const [panel, setPanel] = useState<Panel | null>(null);
  const [container, setContainer] = useState<HTMLElement | null>(null);
  // What may change without making a new panel.
  const latest = useRef({ width, height, deviceScale, onMessage, onError });
  useLayoutEffect(() => void (latest.current = { width, height, deviceScale, onMessage, onError }));

  useEffect(() => {
    if (!ui) return;
    const { width, height, deviceScale } = latest.current;
    const element = (url ?? html) === undefined ? document.createElement('div') : undefined;
    element?.style.setProperty('height', '100vh');
    element?.toggleAttribute(BORN_IN_VIEW);
    const created = ui.createPanel({
      url,
      html,
      element,
      width,
      height,
      deviceScale,
      transparent,
      background,
      scripts,
      curvature,
    });
    const { view } = created;
    view.on('message', (data) => latest.current.onMessage?.(data));
    view.on('error', (error) => (latest.current.onError ?? console.error)(error));
    // Children are made once the element is in the view, so that they belong to its document.
    view.on('load', () => setContainer(element ?? null));
    view.ready.then(
      () => invalidate(),
      () => {},
    );
    setPanel(created);
    return () => {
      setPanel(null);
      setContainer(null);
      view.dispose();
    };
  }, [ui, url, html, transparent, background, scripts, curvature, invalidate]);

  useEffect(() => {
    if (!panel || panel.view.isDisposed) return;
    panel.view.resize(width, height);
    invalidate();
  }, [panel, width, height, invalidate]);
  useEffect(() => {
    if (panel && !panel.view.isDisposed) panel.view.deviceScale = deviceScale;
  }, [panel, deviceScale]);
  useImperativeHandle<Panel | null, Panel | null>(ref, () => panel, [panel]);

  return createElement(
    'group',
    group,
    panel && createElement('primitive', { object: panel, key: panel.uuid }),
    container &&
      createElement(ContextBridge, {
        render: (provide) => createElement(DomRoot, { container, tree: provide(children) }),
      }),
  );
}
