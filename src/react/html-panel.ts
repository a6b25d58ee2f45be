import type { ThreeElements } from '@react-three/fiber';
import { createElement, useCallback, useImperativeHandle, type ReactNode, type Ref } from 'react';
import type { Holopane, Panel, ViewOptions } from '../three/index.js';
import { useView, type HtmlViewProps } from './use-view.js';
import { withRef } from './with-ref.js';

/** Other props, such as `position` and `onClick`, go to a group around the panel. */
export interface HtmlPanelProps extends HtmlViewProps, Omit<ThreeElements['group'], 'children' | 'ref'> {
  curvature?: number;
  layer?: boolean;
  postProcessed?: boolean;
  ref?: Ref<Panel | null>;
}

/** A panel whose content is React DOM, or a page. */
export const HtmlPanel: (props: HtmlPanelProps) => ReactNode = withRef(function HtmlPanel(given: HtmlPanelProps) {
  const { curvature, layer, postProcessed, ref, ...props } = given;
  const create = useCallback(
    (ui: Holopane, options: ViewOptions) => ui.createPanel({ ...options, curvature, layer, postProcessed }),
    [curvature, layer, postProcessed],
  );
  const { made: panel, content, rest } = useView(props, create);
  useImperativeHandle<Panel | null, Panel | null>(ref, () => panel, [panel]);
  return createElement('group', rest, panel && createElement('primitive', { object: panel, key: panel.uuid }), content);
});
