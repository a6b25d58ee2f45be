// An app exports `mount(root)` or a React `App`, and `steps`, `state` and `done(state)`: what the plain tab must end in.
// `stages` names the ways in which it is shown on a panel, which are the files beside this one.
import { useState } from 'react';
import { createRoot } from 'react-dom/client';

/** An app may give its portals this container, or leave them to `document.body`. */
export function Frame({ App }) {
  const [root, setRoot] = useState(null);
  return (
    <div className="app" ref={setRoot}>
      {root && <App container={root.ownerDocument.body} />}
    </div>
  );
}

export async function mount({ App, mount }) {
  const root = document.body.appendChild(document.createElement('div'));
  if (App) createRoot(root).render(<Frame App={App} />);
  else await mount(Object.assign(root, { className: 'app' }));
  return root;
}
