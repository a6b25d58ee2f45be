/** What apps do in a frame. Each `step` is the source of a function of the page's `document` and the frame's number. */
import { corpusURL } from '../support/corpus.js';

export interface Workload {
  /** A page of our own, or what is added to the one at `url`. */
  html: string;
  url?: string;
  step: string;
  /** One large change, judged by its worst frame. */
  large?: boolean;
}

const times = (count: number, make: (i: number) => string) => Array.from({ length: count }, (_, i) => make(i)).join('');
const page = (css: string, body: string) =>
  `<!doctype html><meta charset="utf-8"><style>body { margin: 0; font: 14px/1.4 sans-serif; background: #f3f5f9; color: #1c2433 } ${css}</style><body>${body}`;

const WORDS =
  'amber anchor beacon cargo cinder convoy delta drift ember falcon fuel gantry harbour hull ion jetty keel lantern mast nebula orbit pilot quartz relay rudder signal tether umbra vector wake'.split(
    ' ',
  );
const word = (i: number) => WORDS[(i * 7) % WORDS.length];

const CARDS = `.grid { display: grid; grid-template-columns: repeat(10, 1fr); gap: 8px; padding: 8px }
  .card { height: 62px; padding: 6px 8px; border: 1px solid #ccd3e0; border-radius: 8px; background: #fff; box-shadow: 0 1px 3px #0002 }
  .card h3 { margin: 0; font-size: 13px } .card p { margin: 0; font-size: 12px; color: #667 }
  .card span { padding: 1px 6px; border-radius: 8px; font-size: 11px; background: #dbe7ff; color: #1548a0 }`;
const cards = `<div class="grid">${times(90, (i) => `<div class="card" style="animation-delay:-${i * 13}ms"><h3>${word(i)} ${i}</h3><p>Load ${i % 97}%</p><span>${word(i + 3)}</span></div>`)}</div>`;

const DASHBOARD = corpusURL('adminlte-dashboard');
const DIALOG = `<div class="modal" id="dialog"><div class="modal-dialog"><div class="modal-content"><div class="modal-header"><h4 class="modal-title">Delete the report?</h4></div>
  <div class="modal-body"><p>It will be gone for everyone on the team.</p><input class="form-control" value="Monthly recap"></div>
  <div class="modal-footer"><button class="btn btn-default">Keep it</button> <button class="btn btn-primary">Delete</button></div></div></div></div>`;
const DARK = `<style>.dark .content-wrapper, .dark .main-footer { background: #14171c; color: #dde }
  .dark .box, .dark .info-box, .dark .box-footer, .dark .card { background: #1f242c; color: #dde; border-color: #333a45 }
  .dark .box-header, .dark td, .dark th { color: #dde; border-color: #333a45 !important } .dark a { color: #8ab4ff }</style>`;
const scroll = '(document, n) => document.scrollingElement.scrollBy(0, n % 24 < 12 ? 40 : -40)';

export const WORKLOADS: Record<string, Workload> = {
  '20 bars and their counters': {
    html: page(
      '.row { display: flex; align-items: center; gap: 12px; margin: 14px } .row label { width: 90px } .track { flex: 1; height: 14px; border-radius: 7px; background: #dde; overflow: hidden } .bar { height: 100%; background: linear-gradient(90deg, #27f, #2cb) } output { width: 60px }',
      times(
        20,
        (i) =>
          `<div class="row"><label>${word(i)}</label><div class="track"><div class="bar"></div></div><output>0</output></div>`,
      ),
    ),
    step: `(document, n) => document.querySelectorAll('.row').forEach((row, i) => {
      const value = 50 + 49 * Math.sin(n / 9 + i);
      row.children[1].firstChild.style.width = value + '%';
      row.lastChild.textContent = value.toFixed(1) + '%';
    })`,
  },
  '100 markers move': {
    html: page(
      `${CARDS} .marker { position: absolute; left: 0; top: 0; padding: 1px 6px; border-radius: 9px; background: #e02848; color: #fff; font-size: 11px }`,
      cards + times(100, (i) => `<div class="marker">${word(i)} ${i}</div>`),
    ),
    step: `(document, n) => document.querySelectorAll('.marker').forEach((marker, i) => {
      marker.style.transform = 'translate(' + (470 + 450 * Math.sin(n / 50 + i)) + 'px,' + (370 + 350 * Math.cos(n / 40 + 1.7 * i)) + 'px)';
    })`,
  },
  'Keyframes on 90 cards': {
    html: page(
      `${CARDS} .card { animation: pulse 1s infinite alternate } @keyframes pulse { to { opacity: 0.4; transform: scale(0.8) } }`,
      cards,
    ),
    step: '() => {}',
  },
  'A custom property on the root': {
    html: page(
      `${CARDS} #needle { position: fixed; left: 0; bottom: 0; height: 8px; background: #e02848; width: calc(var(--speed, 0) * 1px) }`,
      `${cards}<div id="needle"></div>`,
    ),
    step: `(document, n) => document.documentElement.style.setProperty('--speed', 300 + (n * 7) % 400)`,
  },
  'A chat log': {
    html: page(
      '#log { width: 600px; height: 700px; margin: 20px; overflow: auto; background: #fff } #log div { padding: 2px 8px } b { color: #1548a0 }',
      `<div id="log">${times(200, (i) => `<div><b>${word(i)}:</b> ${times(7, (j) => `${word(i + j * j)} `)}${i}</div>`)}</div>`,
    ),
    step: `(document, n) => {
      const log = document.getElementById('log');
      const line = log.firstChild.cloneNode(true);
      line.lastChild.data += ' #' + n;
      log.append(line);
      log.firstChild.remove();
      log.scrollTop = log.scrollHeight;
    }`,
  },
  'A live SVG chart': {
    html: page(
      'text { font-size: 11px; fill: #667 }',
      `<svg width="900" height="400"><clipPath id="plot"><rect x="40" y="10" width="850" height="360"/></clipPath>
      ${times(9, (i) => `<line x1="40" x2="890" y1="${10 + 45 * i}" y2="${10 + 45 * i}" stroke="#ccd3e0"/><text x="34" y="${14 + 45 * i}" text-anchor="end">${800 - 100 * i}</text>`)}
      <path id="line" clip-path="url(#plot)" fill="none" stroke="#27f" stroke-width="2"/><text id="last" x="880" y="390" text-anchor="end">0</text></svg>`,
    ),
    step: `(document, n) => {
      const value = (i) => 190 + 120 * Math.sin((i + n) / 9) + 70 * Math.sin((i + n) / 2.3);
      document.getElementById('line').setAttribute('d', 'M' + Array.from({ length: 120 }, (_, i) => 36 + 7.2 * i + ' ' + value(i).toFixed(1)).join('L'));
      document.getElementById('last').textContent = value(119).toFixed(1);
    }`,
  },
  'A dashboard scrolls': { url: DASHBOARD, html: '', step: scroll },
  'Another dashboard scrolls': { url: corpusURL('tabler0-dashboard'), html: '', step: scroll },
  'A new screen of 90 cards': {
    large: true,
    html: page(CARDS, cards),
    step: `(document, n) => {
      const grid = document.querySelector('.grid');
      grid.innerHTML = grid.innerHTML.replace(/<h3>\\w+/g, (start, at) => '<h3>' + (n * 7919 + at).toString(36));
    }`,
  },
  'A dashboard opens a dialog': {
    large: true,
    url: DASHBOARD,
    html: DIALOG,
    step: `(document) => {
      const open = document.body.classList.toggle('modal-open');
      document.getElementById('dialog').style.display = open ? 'block' : 'none';
    }`,
  },
  'A dashboard changes its theme': {
    large: true,
    url: DASHBOARD,
    html: DARK,
    step: `(document) => document.body.classList.toggle('dark')`,
  },
  'A theme of custom properties': {
    large: true,
    url: corpusURL('tabler0-dashboard'),
    html: `<style>:root { --ground: #f5f7fb; --card: #fff; --ink: #495057 } :root[data-theme] { --ground: #14171c; --card: #1f242c; --ink: #dde }
      body { background: var(--ground); color: var(--ink) } .card, .header { background: var(--card) }</style>`,
    step: `(document) => document.documentElement.toggleAttribute('data-theme')`,
  },
};
