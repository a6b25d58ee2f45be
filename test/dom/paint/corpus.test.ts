import { afterAll, describe, expect, test, vi } from 'vitest';
import { CORPUS, corpusURL, fetchPackage } from '../../support/corpus.js';
import { assertSamePicture } from '../../support/picture.js';
import { startComparer } from './compare.js';
import { KIT_PAGES } from './kits.js';

// A dashboard animates its charts in two tabs at once, all on a software GPU.
vi.setConfig({ testTimeout: 400_000 });

const comparer = await startComparer();
afterAll(() => comparer.close());

async function check(name: string, url: string, scale: number) {
  const { expected, actual, fallbackShare } = await comparer.shoot({
    url,
    width: 1024,
    height: 768,
    scale,
    pause: 500,
  });
  assertSamePicture(`${name}@${scale}`, expected, actual);
  return fallbackShare;
}

describe.each([1, 2])('at device scale %i', (scale) => {
  const shares: number[] = [];

  test.each(CORPUS)('$name is the same picture as in Chromium', async ({ name }) => {
    shares.push(await check(name, corpusURL(name), scale));
  });

  test('fallbacks cover at most 5% of the median page and 25% of any', () => {
    expect(shares).toHaveLength(CORPUS.length);
    shares.sort((a, b) => a - b);
    console.log(`Fallback share at scale ${scale}: median ${shares[shares.length >> 1]}, worst ${shares.at(-1)}`);
    expect(shares[shares.length >> 1]).toBeLessThanOrEqual(0.05);
    expect(shares.at(-1)).toBeLessThanOrEqual(0.25);
  });
});

test.each(KIT_PAGES)(
  '$path of $package is the same picture as in Chromium',
  async ({ package: name, version, path }) => {
    const folder = `${name}@${version}`;
    fetchPackage(name, version, folder);
    await check(`${folder}-${path}`, `/.cache/corpus/${folder}/${path}`, 1);
  },
);
