import { useEffect, useLayoutEffect, useRef, useState, type ReactNode } from 'react';
import { BORN_IN_VIEW } from '../base/relayed.js';
import type { Holopane, View, ViewOptions } from '../three/index.js';
import { domContent } from './dom-root.js';
import { useHolopane } from './use-holopane.js';

/** What every component that shows a view takes. */
export interface HtmlViewProps {
  /** In CSS px. On a panel, one of them is 1 mm. */
  width: number;
  height: number;
  /** DOM elements. They see the contexts around this component, and the host page's style sheets. */
  children?: ReactNode;
  /** A page to show in place of `children`. */
  url?: string;
  html?: string;
  deviceScale?: number | 'auto';
  transparent?: boolean;
  background?: string;
  scripts?: boolean;
  onMessage?: (data: unknown) => void;
  /** Without it, faults go to the console. */
  onError?: (error: Error) => void;
}

interface Shown<Made, Rest> {
  /** Null until it exists. */
  made: Made | null;
  /** Goes among the component's children. */
  content: ReactNode;
  /** The props that are not a view's. */
  rest: Rest;
}

/** Keeps what `create` makes, and its view, true to `props`. A new `create` makes them anew. */
export function useView<Made extends { view: View }, Props extends HtmlViewProps>(
  props: Props,
  create: (ui: Holopane, options: ViewOptions) => Made,
): Shown<Made, Omit<Props, keyof HtmlViewProps>> {
  const { width, height, children, url, html, deviceScale = 'auto', transparent, background, scripts, ...more } = props;
  const { onMessage, onError, ...rest } = more;
  const ui = useHolopane();
  const [made, setMade] = useState<Made | null>(null);
  const [container, setContainer] = useState<HTMLElement | null>(null);
  // What may change without making a new view.
  const latest = useRef({ width, height, deviceScale, onMessage, onError });
  useLayoutEffect(() => void (latest.current = { width, height, deviceScale, onMessage, onError }));

  useEffect(() => {
    if (!ui) return;
    const { width, height, deviceScale } = latest.current;
    const element = (url ?? html) === undefined ? document.createElement('div') : undefined;
    element?.style.setProperty('height', '100vh');
    element?.toggleAttribute(BORN_IN_VIEW);
    const created = create(ui, { url, html, element, width, height, deviceScale, transparent, background, scripts });
    const { view } = created;
    view.on('message', (data) => latest.current.onMessage?.(data));
    view.on('error', (error) => (latest.current.onError ?? console.error)(error));
    // Children are made once the element is in the view, so that they belong to its document.
    view.on('load', () => setContainer(element ?? null));
    setMade(created);
    return () => {
      setMade(null);
      setContainer(null);
      view.dispose();
    };
  }, [ui, create, url, html, transparent, background, scripts]);

  const view = made?.view;
  useEffect(() => {
    if (view && !view.isDisposed) view.resize(width, height);
  }, [view, width, height]);
  useEffect(() => {
    if (view && !view.isDisposed) view.deviceScale = deviceScale;
  }, [view, deviceScale]);
  return { made, content: domContent(container, children), rest: rest as Omit<Props, keyof HtmlViewProps> };
}
