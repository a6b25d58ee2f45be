import { forwardRef, version, type ReactNode } from 'react';

/** Gives `component` its `ref` as a prop in React 18 too. */
export function withRef<Props>(component: (props: Props) => ReactNode): (props: Props) => ReactNode {
  if (parseInt(version) >= 19) return component;
  return forwardRef((props, ref) => component({ ...props, ref } as Props)) as (props: Props) => ReactNode;
}
