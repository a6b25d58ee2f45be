/** Carries React context into another root. A DOM tree cannot be a portal of three's renderer, so it needs a root of its own. */
import { Component, createElement, useContext, type Context, type ReactNode } from 'react';

interface Fiber {
  return: Fiber | null;
  type: { $$typeof?: symbol; _context?: Context<unknown> } | null;
}

/** Wraps children in providers of the values that the contexts have here. */
export type Provide = (children: ReactNode) => ReactNode;

interface Props {
  render: (provide: Provide) => ReactNode;
}

function Reader({ contexts, render }: Props & { contexts: Context<unknown>[] }): ReactNode {
  // A component's ancestors never change, so neither does this list of hooks.
  const values = contexts.map((context) => useContext(context));
  return render((inner) =>
    contexts.reduce((tree, { Provider }, i) => createElement(Provider, { value: values[i] }, tree), inner),
  );
}

/** Renders again whenever a context above it changes. React has no public list of those, so this reads its fibers. */
export class ContextBridge extends Component<Props> {
  declare _reactInternals: Fiber;

  override render(): ReactNode {
    const contexts = new Set<Context<unknown>>();
    for (let fiber: Fiber | null = this._reactInternals; fiber; fiber = fiber.return) {
      const { type } = fiber;
      if (type?.$$typeof === Symbol.for('react.context') && !type._context) contexts.add(type as Context<unknown>);
      // React 18 has a type of its own for providers.
      else if (type?.$$typeof === Symbol.for('react.provider')) contexts.add(type._context!);
    }
    return createElement(Reader, { ...this.props, contexts: [...contexts] });
  }
}
