import { countReads, createView, ui } from '../paint/work.page.js';

export * from '../paint/work.page.js';

export const MUTABLE = `<style>
  body { margin: 0; font: 13px 'Liberation Sans' } svg { vertical-align: top }
  .hot { fill: crimson; stroke-width: 4 } .hot .dot { r: 9px } .gone { display: none } .tinted { color: teal }
  .turned { transform: rotate(20deg); transform-box: fill-box; transform-origin: center }
  .dot:last-child { stroke: orange }
</style>
<svg id=chart width=240 height=160 viewBox="0 0 240 160">
  <defs>
    <clipPath id=clip><rect x=10 y=10 width=200 height=120 /></clipPath>
    <clipPath id=half clipPathUnits=objectBoundingBox><rect width=.6 height=1 /></clipPath>
    <linearGradient id=fade><stop stop-color=currentColor /><stop offset=1 stop-color=gold /></linearGradient>
    <mask id=mask><circle cx=100 cy=80 r=70 fill=white /></mask>
    <marker id=tip refX=2 refY=2 markerWidth=4 markerHeight=4 orient=auto><path d="M0 0 4 2 0 4" /></marker>
  </defs>
  <g clip-path="url(#clip)"><path d="M0 150 60 20 120 90 240 40V160z" fill="url(#fade)" />
    <path d="M10 90 80 60 200 120" fill=none stroke=navy stroke-width=2 marker-end="url(#tip)" /></g>
  <g><circle class=dot cx=40 cy=40 r=5 /><circle class=dot cx=46 cy=44 r=8 fill=green /><rect x=50 y=30 width=30 height=20 /></g>
  <g clip-path="url(#half)"><rect x=150 y=20 width=40 height=40 fill=purple /><line x1=150 y1=70 x2=220 y2=70 stroke=black /></g>
  <text x=20 y=150>Now <tspan fill=blue>12.5</tspan></text><use href=#icon x=190 y=110 width=40 height=40 />
</svg><svg width=32 height=32><use href=#icon /></svg>
<div style="display:inline-block;width:40px;height:60px;background:tan;clip-path:url(#half)"></div>
<div hidden><svg><symbol id=icon viewBox="0 0 10 10"><circle cx=5 cy=5 r=4 fill="var(--ink, gray)" /><path d="M1 1h4v4z" fill=currentColor /></symbol></svg></div>`;

/** Makes one random change, and describes it. */
function mutate(document, random: () => number) {
  const pick = (list) => list[Math.floor(random() * list.length)];
  const number = (limit) => Math.round(random() * limit * 10) / 10;
  const any = (selector) => pick(document.querySelectorAll(selector));
  const DRAWN = '#chart > :not(defs), #chart > g *, symbol *, tspan';
  const set = (selector, name, value) => (any(selector)?.setAttribute(name, value), `${selector} ${name}=${value}`);
  const points = () => Array.from({ length: 4 }, () => `${number(240)} ${number(160)}`).join(' ');
  return pick([
    () => set('g > path', 'd', `M${points()}`),
    () => set('circle', pick(['cx', 'cy', 'r']), number(60)),
    () => set('rect', pick(['x', 'y', 'width', 'height', 'rx']), number(90)),
    () => set('#half rect', 'width', number(1)),
    () => set('line', pick(['x1', 'y2']), number(160)),
    () => set('text, use', pick(['x', 'y']), number(100)),
    () => set(DRAWN, 'transform', pick([`translate(${number(30)} ${number(30)})`, 'scale(0)', 'scale(1.2)', ''])),
    () =>
      set(`${DRAWN}, svg, marker path`, pick(['fill', 'stroke']), pick(['red', 'none', 'currentColor', 'url(#fade)'])),
    () => set(DRAWN, 'opacity', pick([0, 0.5, 1, 1])),
    () =>
      set(DRAWN, 'style', pick(['', 'visibility:hidden', 'stroke-dasharray:4', 'font-size:18px', 'filter:blur(1px)'])),
    () => set(`${DRAWN}, svg, body`, 'class', pick(['', 'hot', 'tinted', 'turned', 'dot'])),
    () => set(DRAWN, 'class', pick(['', 'gone'])),
    () => set('#chart > g', 'mask', pick(['none', 'url(#mask)'])),
    () => set('body, #chart, use', 'style', pick(['', '--ink:red', '--ink:blue', 'fill:green'])),
    () => set('stop', pick(['offset', 'stop-opacity']), number(1)),
    () => set('symbol', 'id', pick(['icon', 'icon', 'other'])),
    () => set('#chart', 'viewBox', pick(['0 0 240 160', '20 0 200 160'])),
    () => set('#chart', 'width', pick([240, 200])),
    () => ((any('tspan').firstChild.data = `${number(500)}`), 'text'),
    () => (any('#chart > g').append(any('#chart > g > *')), 'move'),
    () => (any('#chart > g').prepend(any('#chart > g > *').cloneNode()), 'add'),
    () => (any('#chart > g > * + * + *')?.remove(), 'remove'),
    () => (((old) => old.replaceWith(old.cloneNode(true)))(any('defs > *, symbol')), 'replace a resource'),
  ])();
}

/** The changes after which a view first differs from one that has read the same page anew, or null. */
export async function firstDifference(seed: number, rounds: number) {
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const size = { width: 320, height: 170 };
  const [view, fresh] = [
    await createView({ html: MUTABLE, ...size }),
    await createView({ html: '<svg></svg>', ...size }),
  ];
  try {
    for (let round = 0; round < rounds; round++) {
      const changes = Array.from({ length: 3 }, () => {
        const change = mutate(view.document, random);
        if (random() < 0.7) ui.update();
        return change;
      });
      ui.update();
      const shown = (await view.snapshot()).toRGBA();
      fresh.document.documentElement.replaceWith(fresh.document.importNode(view.document.documentElement, true));
      const wanted = (await fresh.snapshot()).toRGBA();
      // What a layer holds is rounded once more than what is drawn directly.
      const at = shown.findIndex((value, i) => Math.abs(value - wanted[i]) > 2);
      if (at >= 0) return { round, changes, x: (at >> 2) % size.width, y: Math.floor((at >> 2) / size.width) };
    }
    return view.diagnose()[0]?.reason ?? null;
  } finally {
    view.dispose();
    fresh.dispose();
  }
}

/** A line chart with `dots` circles beside the line, and what changes to it cost. */
export async function chartCosts(dots: number) {
  const circles = Array.from({ length: dots }, (_, i) => `<circle cx=${i % 200} cy=${320 + (i % 50)} r=2 />`).join('');
  const view = await createView({
    width: 600,
    height: 400,
    html: `<body style=margin:0><svg width=600 height=400><clipPath id=c><rect width=500 height=250 /></clipPath>
      <g clip-path="url(#c)"><path fill=none stroke=navy stroke-width=2 /></g><text y=280>1234</text><g id=dots>${circles}</g></svg>`,
  });
  const cost = countReads(view);
  const calls = { getImageData: 0 };
  const { prototype } = CanvasRenderingContext2D;
  const { getImageData } = prototype;
  prototype.getImageData = function (...args) {
    return (calls.getImageData++, getImageData.apply(this, args));
  };
  const plot = (phase) => (document) => {
    const points = Array.from({ length: 200 }, (_, i) => [3 * i, 120 + 100 * Math.sin(phase + i / 9)]);
    document.querySelector('path').setAttribute('d', `M${points.join('L')}`);
  };
  const measure = (change) => ((calls.getImageData = 0), { ...cost(change), ...calls });
  try {
    cost(plot(0));
    return {
      data: measure(plot(1)),
      dot: measure((document) => document.querySelector('circle').setAttribute('cx', 4)),
      pan: measure((document) => document.querySelector('#dots').setAttribute('transform', 'translate(5)')),
      tint: measure((document) => (document.body.style.color = 'red')),
      idle: measure(() => {}),
    };
  } finally {
    prototype.getImageData = getImageData;
    view.dispose();
  }
}
