/** Runs of frames with no snapshot in between, so that layers are kept, and changes are spread. */
import { PerspectiveCamera, Scene } from 'three';
import { Holopane } from '../../../src/three/index.js';
import { displayOf } from '../../../src/view/view.js';
import { CHANGES as ANY_CHANGES, firstDifference, pick } from '../paint/mutations.page.js';
import { createView, readTexture, renderer } from '../paint/view.page.js';

export * from '../paint/work.page.js';

const all = (doc: Document, selector: string) => [...doc.querySelectorAll<any>(selector)];
const mover = (doc: Document, where: number) => pick(all(doc, '.mover'), where);
const VARIABLES = ['--ink:#803000', '--card:#cfe', '--line:#f00', '--gap:7px', '--dot:currentcolor', '--edge:0'];

/** Each takes two arbitrary numbers and the frame's, and is made in several frames in a row. */
const BUSY_CHANGES = {
  fly: (doc, _, what, n) =>
    all(doc, '.mover').forEach(
      ({ style }, i) =>
        (style.transform = `translate(${((what + 7 * n * i) % 900) / 3}px, ${(what * i + 11 * n) % 300}px)`),
    ),
  slide: (doc, where, what, n) => (mover(doc, where).style.left = `${(what % 300) + 5 * n}px`),
  zoom: (doc, where, what, n) => (mover(doc, where).style.scale = `${0.5 + ((what + 3 * n) % 20) / 7}`),
  fade: (doc, where, what, n) =>
    (pick(all(doc, '.mover,.card,.list'), where).style.opacity = `${((what + n) % 5) / 4}`),
  rename: (doc, where, what, n) =>
    (pick(all(doc, '.mover b,.cards:first-of-type b,.list b'), where).textContent = `${what + n}`),
  restack: (doc, where, what) => (pick(all(doc, '.mover,.pin'), where).style.zIndex = `${(what % 4) - 1}`),
  underline: (doc, _, what) => (doc.body.style.textDecoration = pick(['underline', 'none'], what)),
  scrollPage: (doc, _, what, n) => doc.scrollingElement.scrollTo(0, (what % 400) + 9 * n),
  scrollList: (doc, where, what, n) =>
    doc.querySelector('.list').scrollTo(where % 3 ? 0 : 4 * n, (what % 600) + 13 * n),
  theme: (doc, _, what) => doc.body.classList.toggle('dark', what % 2 === 0),
  variable(doc, where, what) {
    const [name, value] = pick(VARIABLES, what).split(':');
    pick([doc.documentElement, ...all(doc, '.list,.cards')], where).style.setProperty(name, where % 5 ? value : '');
  },
  animate(doc, where, what, n) {
    const element = mover(doc, where);
    element.style.animation = 'drift 1s linear paused';
    for (const animation of element.getAnimations()) animation.currentTime = (what + 90 * n) % 1000;
  },
  script(doc, where, what, n) {
    const element = pick(all(doc, '.card,.list p'), where);
    const keyframes = pick(
      [{ background: '#f80' }, { paddingLeft: '30px' }, { '--card': '#0ff' }, { rotate: '9deg' }],
      what,
    );
    if (n === 0) element.animate([keyframes, keyframes], { duration: 1, fill: 'both' }).finish();
  },
  stop: (doc, where) => pick([...doc.getAnimations(), null], where)?.finish(),
  blur: (doc, where, what) =>
    (pick(all(doc, '.pin,header'), where).style.backdropFilter = pick(['invert(1)', 'none'], what)),
};

const PAGES = {
  busy: { url: '/test/dom/compose/busy.html', width: 560, height: 420, changes: BUSY_CHANGES, frames: 5 },
  any: { url: '/test/dom/paint/mutable.html', width: 400, height: 300, changes: ANY_CHANGES, frames: 1 },
};

export const createUI = (options) =>
  new Holopane({ renderer, scene: new Scene(), camera: new PerspectiveCamera(), ...options });

/** Updates until the view asks for no more frames. Returns how many that took. */
export function updateToRest(ui, view) {
  let updates = 0;
  do {
    if (++updates > 5000) throw new Error('The view never comes to rest.');
    ui.update();
  } while (displayOf(view).needsPaint());
  return updates;
}

async function loseContext() {
  const { domElement } = renderer;
  const event = (type: string) =>
    new Promise((done) => domElement.addEventListener(type, () => setTimeout(done), { once: true }));
  const [lost, restored] = [event('webglcontextlost'), event('webglcontextrestored')];
  renderer.forceContextLoss();
  await lost;
  renderer.forceContextRestore();
  await restored;
}

/** Each round makes its changes together, in several frames. Null if the texture at rest is always a fresh view's. */
export async function replay(
  name: string,
  { losesContext = false, deviceScale = 1, ...options },
  rounds: number[][][],
) {
  const { changes, frames, ...source } = PAGES[name];
  const ui = createUI(options);
  const live = ui.createView({ ...source, deviceScale });
  const fresh = await createView({ ...source, deviceScale });
  await live.ready;
  try {
    for (const round of rounds) {
      const kinds = round.map(([kind]) => pick(Object.keys(changes), kind));
      for (let n = 0; n < frames; n++) {
        for (const { document } of [live, fresh]) {
          round.forEach(([, where, what], i) => changes[kinds[i]](document, where, what, n));
          // The browser may move a scroll offset at a layout, so both pages get theirs at the same moments.
          document.body.getBoundingClientRect();
        }
        ui.update();
        if (losesContext && n === 3 && round[0][2] % 3 === 0) await loseContext();
      }
      // Some rounds run into the next, while a picture is half painted or a box still moves.
      if (round[0][1] % 3 === 0) continue;
      updateToRest(ui, live);
      if (live.diagnose().length) await live.snapshot();
      const actual = readTexture(live);
      fresh.document!.fonts.clear();
      const bitmap = await fresh.snapshot();
      const { width, height } = bitmap;
      const difference = firstDifference(actual, bitmap.toRGBA(), width);
      const picture = (data) => ({ width, height, data: [...data] });
      if (difference)
        return { difference: `${kinds}: ${difference}`, expected: picture(bitmap.toRGBA()), actual: picture(actual) };
    }
    return null;
  } finally {
    ui.dispose();
    fresh.dispose();
  }
}
