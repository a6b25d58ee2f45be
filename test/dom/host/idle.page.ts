import { domBackend } from '../../../src/dom/backend.js';
import { GPUDriver } from '../../../src/gpu/driver.js';

export async function idleBytesPerFrame(count: number) {
  const connection = domBackend().connect(new GPUDriver(document.createElement('canvas').getContext('webgl2')!));
  const settings = {
    width: 40,
    height: 20,
    deviceScale: 1,
    transparent: false,
    background: 'white',
    scripts: true,
    accelerated: true,
  };
  const pages = Array.from({ length: count }, () => connection.createPage(settings, { emit() {} }));
  await Promise.all(pages.map((page) => page.load({ html: '<button>idle</button>' })));
  let time = 0;
  const run = (frames: number) => {
    for (let frame = 0; frame < frames; frame++) {
      connection.tick((time += 11));
      for (let i = 0; i < pages.length; i++) if (pages[i].needsPaint()) pages[i].paint();
    }
  };
  run(2000);
  const { gc, performance } = window as any;
  const growth = (frames: number) => {
    gc();
    const before = performance.memory.usedJSHeapSize;
    run(frames);
    return performance.memory.usedJSHeapSize - before;
  };
  // Measuring allocates a fixed amount itself.
  const measure = () => Math.abs(growth(600) - growth(100)) / 500;
  // The compiler allocates too, but not in every round.
  return Math.min(measure(), measure(), measure());
}
