import { createView, renderer, ui } from './view.page.js';

export * from './view.page.js';

/** Counts the calls that read style or layout, in this window and in the page's. */
export function countReads(view) {
  const counter = { reads: 0 };
  for (const realm of [window, view.document.defaultView]) {
    const readers = [
      [realm.CSSStyleDeclaration.prototype, 'getPropertyValue'],
      [realm.Element.prototype, 'getBoundingClientRect'],
      [realm.Element.prototype, 'getClientRects'],
      [realm.Range.prototype, 'getClientRects'],
      [realm, 'getComputedStyle'],
    ];
    for (const [owner, name] of readers) {
      owner[name] = new Proxy(owner[name], {
        apply: (native, self, args) => (counter.reads++, Reflect.apply(native, self, args)),
      });
    }
  }
  /** What one change costs. */
  return (change: (document: Document) => unknown) => {
    counter.reads = 0;
    change(view.document);
    ui.update();
    return { reads: counter.reads, ...view.stats };
  };
}

export async function listView(rows: number) {
  const items = Array.from({ length: rows }, (_, i) => `<div class=row>Row <b>${i}</b></div>`).join('');
  const view = await createView({
    width: 400,
    height: 300,
    html: `<style>
      body { margin: 0; font: 16px/20px 'Liberation Sans' }
      #list { height: 200px; overflow: auto }
      .row { height: 20px } .row.chosen { background: #ffd35c } .row.chosen b { color: red }
      button { background: #ccc; border: 0; width: 80px } button:hover { background: #fa0 }
      .locked { overflow: hidden } .dark { color: #ddd } .dark .row { background: #123 }
      #spinner { width: var(--size, 20px); height: 20px; background: blue } .spin { animation: spin 1s linear infinite }
      @keyframes spin { to { transform: rotate(1turn) } }
    </style><div id=counter>100</div><button>Go</button><div id=spinner></div><div id=list>${items}</div>`,
  });
  return { view, cost: countReads(view) };
}

/** Counts the textures that are alive. */
export function countTextures() {
  const gl = renderer.getContext();
  const counter = { alive: 0 };
  const { createTexture, deleteTexture } = gl;
  gl.createTexture = () => (counter.alive++, createTexture.call(gl));
  gl.deleteTexture = (texture) => (counter.alive--, deleteTexture.call(gl, texture));
  return counter;
}
