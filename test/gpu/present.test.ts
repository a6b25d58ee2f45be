import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { startBrowser } from '../support/browser.js';

let browser, page;
beforeAll(async () => {
  browser = await startBrowser();
  page = await browser.open('/test/gpu/gpu.page.ts');
});
afterAll(() => browser.close());

const MODES = [false, true].flatMap((srgb) => [false, true].map((transparent) => ({ srgb, transparent })));

describe.each(MODES)('srgb $srgb, transparent $transparent', (mode) => {
  test('keeps every byte value, flips the rows and crops the padding', async () => {
    const { top, bottom, error } = await page.evaluate((options) => {
      const { gl, driver, image } = rig();
      const row = (color) => Array.from({ length: 260 }, (_, x) => color(x % 256)).flat();
      const rows = [row((x) => [x, 64, 0, 255]), row((x) => [0, x, 255 - x, 255]), row(() => [9, 9, 9, 255])];
      const presenter = new Presenter(driver, options);
      presenter.present({ ...image(260, 3, rows.flat()), width: 256, height: 2 });
      driver.release();
      const bytes = readLevel(gl, presenter.texture, 0, 256, 2);
      return {
        top: largestGap(bytes.subarray(1024), rows[0].slice(0, 1024)),
        bottom: largestGap(bytes.subarray(0, 1024), rows[1].slice(0, 1024)),
        error: gl.getError(),
      };
    }, mode);
    expect({ top, bottom, error }).toEqual({ top: 0, bottom: 0, error: 0 });
  });

  test('partial updates leave every level as a whole update would', async () => {
    const gaps = await page.evaluate((options) => {
      const { gl, driver, surface } = rig();
      const random = seededRandom(7);
      const sizes = [401, 303, 1, 1, 251, 67, 250, 125, 64, 64, 37, 1, 1, 19];
      return Array.from({ length: sizes.length / 2 }, (_, i) => {
        const [width, height] = sizes.slice(i * 2);
        const padded = surface(width + 3, height + 2);
        const target = { textureId: padded.textureId, width, height };
        const partial = new Presenter(driver, options);
        for (let frame = 0; frame < 12; frame++) {
          for (let n = 1 + random(12); n--;) {
            const [x, y] = [random(width + 3), random(height + 2)];
            const alpha = options.transparent ? [0, 40, 255][random(3)] : 255;
            const color = [random(alpha + 1), random(alpha + 1), random(alpha + 1), alpha];
            const scissor = rect(x, y, x + 1 + random(20), y + 1 + random(9));
            padded.draw([{ box: [0, 0, 300, 300], color }], { scissor, enableBlend: false });
          }
          partial.present(target);
        }
        const whole = new Presenter(driver, options);
        whole.present(target);
        driver.release();
        return Array.from({ length: 1 + Math.floor(Math.log2(Math.max(width, height))) }, (__, level) =>
          largestGap(...[partial, whole].map(({ texture }) => readLevel(gl, texture, level, width, height))),
        );
      });
    }, mode);
    expect(gaps.flat()).toEqual(Array(44).fill(0));
  });

  test('the last level is the mean of a checkerboard', async () => {
    const last = await page.evaluate((options) => {
      const { gl, driver, image } = rig();
      const cells = Array.from({ length: 256 }, (_, i) => ((i + (i >> 4)) % 2 ? [255, 0, 0, 255] : [0, 0, 0, 255]));
      const presenter = new Presenter(driver, options);
      presenter.present(image(16, 16, cells.flat()));
      driver.release();
      return [...readLevel(gl, presenter.texture, 4, 16, 16)];
    }, mode);
    expect(Math.abs(last[0] - (mode.srgb ? 188 : 128))).toBeLessThanOrEqual(1);
    expect(last.slice(1)).toEqual([0, 0, 255]);
  });
});

test.each([false, true])('no filter can reach a dark texel beside white marks, srgb %s', async (srgb) => {
  const levels = await page.evaluate((isSRGB) => {
    const { gl, driver, image } = rig();
    const [width, height] = [125, 61];
    const marks = canvasTruth(width, height, (context) => {
      context.fillStyle = '#fff';
      context.font = '15px sans-serif';
      context.fillText('Thin', 30, 30);
      context.fillRect(100, 50, 1, 1);
    });
    const presenter = new Presenter(driver, { srgb: isSRGB, transparent: true });
    presenter.present(image(width, height, marks));
    driver.release();
    return [0, 1, 2, 3, 4, 5].map((level) => {
      const bytes = readLevel(gl, presenter.texture, level, width, height);
      const [w, h] = [width >> level, height >> level];
      let darkest = 255;
      let alpha = 0;
      for (let i = 0; i < w * h; i++) {
        if (!bytes[i * 4 + 3]) continue;
        alpha += bytes[i * 4 + 3];
        // The stronger a texel is, the further a filter could carry a visible fringe from it.
        const reach = bytes[i * 4 + 3] >= 64 ? 4 : bytes[i * 4 + 3] >= 4 ? 1 : 0;
        const side = 2 * reach + 1;
        for (let n = 0; n < side * side; n++) {
          const [x, y] = [(i % w) + (n % side) - reach, Math.floor(i / w) + Math.floor(n / side) - reach];
          if (x >= 0 && y >= 0 && x < w && y < h) darkest = Math.min(darkest, bytes[(y * w + x) * 4]);
        }
      }
      return { darkest, meanAlpha: alpha / (w * h) };
    });
  }, srgb);
  for (const { darkest, meanAlpha } of levels) {
    expect(darkest).toBeGreaterThanOrEqual(245);
    expect(Math.abs(meanAlpha - levels[0].meanAlpha)).toBeLessThan(0.5);
  }
});

test('a faint colour does not tint a solid one in the distance', async () => {
  const mixed = await page.evaluate(() => {
    const { gl, driver, image } = rig();
    const presenter = new Presenter(driver, { srgb: false, transparent: true });
    presenter.present(image(2, 1, [255, 0, 0, 255, 0, 0, 51, 51]));
    driver.release();
    return largestGap(readLevel(gl, presenter.texture, 1, 2, 1), [212.5, 0, 42.5, 153]);
  });
  expect(mixed).toBeLessThanOrEqual(1.5);
});

test('an idle frame makes no GL call, and a busy one asks nothing', async () => {
  const { idle, busy, repainted, released } = await page.evaluate(() => {
    const { gl, driver, surface } = rig(newContext());
    const target = surface(200, 100);
    const presenter = new Presenter(driver, { srgb: true, transparent: false });
    const frame = () => {
      target.draw([{ box: [0, 0, 200, 100] }], { scissor: rect(10, 10, 30, 20) });
      presenter.present(target);
      driver.release();
    };
    frame();
    const { calls } = spyOn(gl);
    const answers = [presenter.present(target), driver.release()];
    const idleCalls = calls.splice(0);
    const before = driver.stats.repaintedPixels;
    frame();
    return { idle: idleCalls, busy: calls, released: answers, repainted: driver.stats.repaintedPixels - before };
  });
  expect({ idle, released, repainted }).toEqual({ idle: [], released: [false, false], repainted: 200 });
  expect(busy).toContain('drawArrays');
  expect(busy.filter((name) => /^(get|check|is|read|finish)/.test(name))).toEqual([]);
});

test.each([
  [false, 3, 10],
  [true, 5, 19],
])(
  'a small change to a large picture, transparent %s, takes %i render passes and %i copies',
  async (transparent, ...counts) => {
    const cost = await page.evaluate((transparent) => {
      const { gl, driver, surface } = rig(newContext());
      const target = surface(1024, 768);
      const presenter = new Presenter(driver, { srgb: true, transparent });
      presenter.present(target);
      target.draw([{ box: [0, 0, 1024, 768] }], { scissor: rect(500, 300, 530, 320) });
      const before = { ...driver.stats };
      const { calls } = spyOn(gl);
      presenter.present(target);
      const count = (name) => calls.filter((call) => call === name).length;
      return {
        made: [count('drawArrays'), count('copyTexSubImage2D'), count('generateMipmap')],
        counted: ['renderPasses', 'textureCopies'].map((name) => driver.stats[name] - before[name]),
      };
    }, transparent);
    expect(cost).toEqual({ made: [...counts, 0], counted: counts });
  },
);

test.each([false, true])(
  'every level is the mean of the area under it, and no draw samples its own texture, transparent %s',
  async (transparent) => {
    const { gaps, loops } = await page.evaluate((transparent) => {
      const { gl, driver, image } = rig(newContext());
      // Chromium's validating decoder, which Android uses, refuses such a draw whatever the levels.
      let loops = 0;
      const { drawArrays } = gl;
      gl.drawArrays = (...args) => {
        const own = gl.getFramebufferAttachmentParameter(
          gl.FRAMEBUFFER,
          gl.COLOR_ATTACHMENT0,
          gl.FRAMEBUFFER_ATTACHMENT_OBJECT_NAME,
        );
        const unit = gl.getParameter(gl.ACTIVE_TEXTURE);
        gl.activeTexture(gl.TEXTURE0);
        loops += +(own === gl.getParameter(gl.TEXTURE_BINDING_2D));
        gl.activeTexture(unit);
        drawArrays.apply(gl, args);
      };
      const [width, height] = [1101, 37];
      const red = (x) => (x % 97 < 30 || x > 900 ? 255 : 0);
      const bytes = new Uint8Array(width * height * 4).map((_, i) => [red((i >> 2) % width), 0, 0, 255][i & 3]);
      const presenter = new Presenter(driver, { srgb: false, transparent });
      presenter.present(image(width, height, bytes));
      driver.release();
      const gaps = Array.from({ length: 11 }, (_, level) => {
        const count = width >> level;
        const shown = readLevel(gl, presenter.texture, level, width, height).filter(
          (_, i) => i % 4 === 0 && i < 4 * count,
        );
        const wanted = Array.from(shown, (_, x) => {
          let sum = 0;
          for (let part = x * width; part < (x + 1) * width; part++) sum += red(Math.floor(part / count));
          return sum / width;
        });
        return largestGap(shown, wanted);
      });
      return { gaps, loops };
    }, transparent);
    expect(loops).toBe(0);
    // A level that is made from another blurs an edge a little where their texels do not line up.
    expect(Math.max(...gaps), String(gaps)).toBeLessThan(16);
  },
);

test('follows a new size, a new target and no target, with anisotropy', async () => {
  const result = await page.evaluate(() => {
    const { gl, driver, image } = rig();
    const presenter = new Presenter(driver, { srgb: true, transparent: false, anisotropy: 4 });
    const show = (target) => {
      presenter.present(target);
      driver.release();
      return [...readLevel(gl, presenter.texture, 0, presenter.width, presenter.height)];
    };
    const red = image(1, 1, [255, 0, 0, 255]);
    const green = image(1, 1, [0, 255, 0, 255]);
    const shown = [null, red, green, red, null, image(2, 1, [1, 2, 3, 255, 4, 5, 6, 255])].map(show);
    gl.bindTexture(gl.TEXTURE_2D, presenter.texture);
    const names = [0x84fe, gl.TEXTURE_BASE_LEVEL, gl.TEXTURE_MAX_LEVEL, gl.TEXTURE_MIN_FILTER];
    return { shown: shown.map(String), settings: names.map((name) => gl.getTexParameter(gl.TEXTURE_2D, name)) };
  });
  expect(result).toEqual({
    shown: ['0,0,0,0', '255,0,0,255', '0,255,0,255', '255,0,0,255', '0,0,0,0', '1,2,3,255,4,5,6,255'],
    settings: [4, 0, 1000, 0x2703],
  });
});
