/** Runs a workload one frame at a time: in a view, in HTML-in-Canvas, or in this page as it is. */
import * as THREE from 'three';
import { Holopane } from '../../src/three/index.js';
import { createContender, HEIGHT, renderer, WIDTH } from './contenders.page.js';
import { displayOf } from '../../src/view/view.js';

const gl = renderer.getContext();
const camera = new THREE.OrthographicCamera(-1, 1, 1, -1, -1, 1);
const quad = new THREE.Mesh(new THREE.PlaneGeometry(2, 2), new THREE.MeshBasicMaterial());
const nextFrame = () => new Promise((resume) => requestAnimationFrame(() => setTimeout(resume)));
let subject = document;
let refresh: () => unknown = () => {};
let step: (document: Document, n: number) => void;
let steps = 0;
export let ui: Holopane;

/** A pass begins with each draw into another framebuffer than the last. */
const passes = { count: 0, bound: null, last: undefined };
function countPasses() {
  const { bindFramebuffer, drawArrays, drawElements } = gl;
  const counted =
    (draw) =>
    (...args) => {
      passes.count += +(passes.last !== passes.bound);
      passes.last = passes.bound;
      draw.apply(gl, args);
    };
  Object.assign(gl, {
    bindFramebuffer: (target, buffer) => bindFramebuffer.call(gl, target, (passes.bound = buffer)),
    drawArrays: counted(drawArrays),
    drawElements: counted(drawElements),
  });
}

export function createUI(options = {}) {
  countPasses();
  ui = new Holopane({ renderer, scene: new THREE.Scene(), camera: new THREE.PerspectiveCamera(), ...options });
  refresh = () => ui.update();
  return ui;
}

export async function start(contender: string, url: string, source: string, options = {}) {
  step = new Function(`return ${source}`)();
  if (contender === 'Holopane') {
    const view = createUI(options).createView({ url, width: WIDTH, height: HEIGHT, deviceScale: 1, loadTimeout: 0 });
    await view.ready;
    subject = view.document!;
  } else if (contender === 'HTML-in-Canvas') {
    // It draws one element, so the page's content gets one that is the size of the view and scrolls.
    const root = document.createElement('div');
    root.style.cssText = `width:${WIDTH}px;height:${HEIGHT}px;overflow:auto;contain:paint`;
    root.append(...document.body.childNodes);
    Object.assign(document.body.appendChild(root), { id: 'captured' });
    Object.defineProperty(document, 'scrollingElement', { value: root });
    const peer = await createContender(contender, { root: '#captured' });
    quad.material.map = peer.texture;
    refresh = async () => {
      await peer.refresh();
      renderer.render(quad, camera);
    };
  }
}

/** Waits until the page's charts have stopped moving. */
export async function settle() {
  const state = () =>
    [...subject.querySelectorAll('canvas:not([layoutsubtree])')].map((c: any) => c.toDataURL()).join();
  for (let last; last !== (last = state());) {
    for (const end = performance.now() + 1000; performance.now() < end;) await frame(false);
  }
}

/** Returns the GPU's share of the frame, and the ms that `update()` took. */
export async function frame(changes: boolean) {
  Object.assign(passes, { count: 0, last: undefined });
  if (changes) step(subject, ++steps);
  const start = performance.now();
  const painted = refresh();
  const update = performance.now() - start;
  // The peer's own wait is for the browser's frame.
  await (painted ?? nextFrame());
  const sum = (name: string) => ui?.views.reduce((total, view) => total + view.stats[name], 0) ?? 0;
  return { update, bytes: sum('uploadedBytes'), draws: sum('drawCalls'), passes: passes.count };
}

/** Lets software GL catch up, so that no frame waits for the one before. */
export function drain() {
  if (ui || quad.material.map) gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
}

/** Shows `count` small views, of which the first ten change in each frame. */
export async function showLabels(count: number) {
  const html = (i: number) => `<body style="margin:2px;font:14px sans-serif">Unit ${i}: <b>0</b>`;
  const views = Array.from({ length: count }, (_, i) =>
    ui.createView({ html: html(i), width: 120, height: 24, deviceScale: 1 }),
  );
  await Promise.all(views.map(({ ready }) => ready));
  step = (_, n) => views.slice(0, 10).forEach(({ document }) => (document!.querySelector('b')!.textContent = `${n}`));
}

/** Makes a change, or a first picture, or a scale step, and updates until it shows. Returns the ms of each update. */
export async function spreadOut(what: 'change' | 'first' | 'scale') {
  const [old] = ui.views;
  let view = old;
  if (what === 'change') step(subject, ++steps);
  else if (what === 'scale') old.deviceScale = 1.5;
  else view = ui.createView({ url: subject.URL, width: WIDTH, height: HEIGHT, deviceScale: 1, loadTimeout: 0 });
  const times: number[] = [];
  do {
    // The browser's own style and layout are not ours to spread.
    view.document?.documentElement?.getBoundingClientRect();
    times.push((await frame(false)).update);
    drain();
  } while (!view.isReady || displayOf(view)!.page.isBehind);
  if (view !== old) view.dispose();
  return times;
}
