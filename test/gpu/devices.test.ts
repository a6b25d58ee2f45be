/** What real GPUs and their browsers need, and software GL would not miss. */
import { afterAll, expect, test } from 'vitest';
import { startBrowser } from '../support/browser.js';

const browser = await startBrowser();
afterAll(() => browser.close());

test('flat varyings come from the first vertex while we draw, and from the last again afterwards', async () => {
  const page = await browser.open('/test/gpu/gpu.page.ts');
  const events = await page.evaluate(() => {
    const gl = newContext();
    const events = [];
    const { getExtension, drawElements } = gl;
    const provoking = { provokingVertexWEBGL: (mode) => events.push({ 0x8e4d: 'first', 0x8e4e: 'last' }[mode]) };
    gl.getExtension = (name) => (name === 'WEBGL_provoking_vertex' ? provoking : getExtension.call(gl, name));
    gl.drawElements = (...args) => (events.push('draw'), drawElements.apply(gl, args));
    const { driver, surface } = rig(gl);
    const target = surface(4, 4);
    for (const draws of [2, 1]) {
      for (let i = 0; i < draws; i++) target.draw([{ box: [0, 0, 4, 4] }]);
      driver.release();
    }
    return events.join(' ');
  });
  expect(events).toBe('first draw draw last first draw last');
});

test('no shader is linked after a view is ready, whatever it comes to show', async () => {
  const page = await browser.open('/test/dom/paint/view.page.ts');
  const { links, programs } = await page.evaluate(async () => {
    const view = await createView({ html: 'Plain<svg></svg>', width: 200, height: 200, transparent: true });
    const gl = renderer.getContext();
    const { linkProgram, useProgram } = gl;
    const used = new Set();
    let links = 0;
    gl.linkProgram = (program) => (links++, linkProgram.call(gl, program));
    gl.useProgram = (program) => (used.add(program), useProgram.call(gl, program));
    const looks = ['linear', 'radial', 'conic'].map(
      (kind) => `background:${kind}-gradient(red,blue);border-radius:9px`,
    );
    looks.push('filter:blur(9px) sepia(1)', 'mix-blend-mode:hue', 'rotate:9deg');
    view.document.body.innerHTML = `${looks.map((look) => `<div style="${look}">Text</div>`).join('')}
      <svg><path d="M1 1 90 9 9 60z" /><circle cx=99 cy=30 r=9 /></svg>`;
    view.resize(201, 203);
    ui.update();
    return { links, programs: used.size };
  });
  expect(programs).toBeGreaterThan(12);
  expect(links).toBe(0);
});

test('a video is uploaded once for each of its frames, and as a whole image', async () => {
  const page = await browser.open('/test/dom/paint/view.page.ts');
  const { whole, parts, frames } = await page.evaluate(async () => {
    const view = await createView({ html: '<video muted></video>', width: 64, height: 64 });
    const canvas = Object.assign(document.createElement('canvas'), { width: 16, height: 16 });
    const video = view.document.querySelector('video');
    const [track] = (video.srcObject = canvas.captureStream(0)).getTracks();
    const gl = renderer.getContext();
    const uploads = { texImage2D: 0, texSubImage2D: 0 };
    for (const name in uploads) {
      const upload = gl[name];
      gl[name] = (...args) => ((uploads[name] += +(args.at(-1) === video)), upload.apply(gl, args));
    }
    const pause = () => new Promise((done) => setTimeout(done, 5));
    const send = (red) => {
      Object.assign(canvas.getContext('2d'), { fillStyle: `rgb(${red},0,0)` }).fillRect(0, 0, 16, 16);
      track.requestFrame();
    };
    const show = async (red) => {
      send(red);
      while (Math.abs((await view.snapshot()).toRGBA()[(12 * 64 + 12) * 4] - red) > 20) await pause();
      // The clock runs on while the frame stays.
      for (let ticks = 0, clock = video.currentTime; ticks < 5; await pause(), ui.update()) {
        ticks += +(clock !== video.currentTime);
        clock = video.currentTime;
      }
    };
    const playing = video.play();
    await show(0);
    await playing;
    uploads.texImage2D = 0;
    const reds = [200, 60, 130];
    for (const red of reds) await show(red);
    return { whole: uploads.texImage2D, parts: uploads.texSubImage2D, frames: reds.length };
  });
  expect({ whole, parts }).toEqual({ whole: frames, parts: 0 });
});
