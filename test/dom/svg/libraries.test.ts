import { afterAll, expect, test } from 'vitest';
import { fetchPackage } from '../../support/corpus.js';
import { assertSamePicture } from '../../support/picture.js';
import { startComparer } from '../paint/compare.js';

/** The packages that each page loads. They are never committed. */
const LIBRARIES = {
  d3: ['d3@7.9.2'],
  echarts: ['echarts@6.1.0'],
  recharts: ['recharts@3.11.3', 'react@18.3.1', 'react-dom@18.3.1', 'react-is@18.3.1'],
  icons: ['lucide-static@1.94.0', '@fortawesome/fontawesome-free@7.3.1'],
};

const comparer = await startComparer();
afterAll(() => comparer.close());

test.each(Object.keys(LIBRARIES).flatMap((name) => [1, 2].map((scale) => [name, scale] as const)))(
  'what %s writes is the same picture as in Chromium at scale %i, without the fallback',
  async (name, scale) => {
    for (const each of LIBRARIES[name]) fetchPackage(...(each.split(/(?<!^)@/) as [string, string]), each);
    const url = `/test/dom/svg/libraries/${name}.html`;
    const { expected, actual, diagnoses } = await comparer.shoot({ url, width: 800, height: 600, scale, pause: 200 });
    // A library that has failed to load leaves a white page, which is the same picture too.
    expect(expected.data.filter((value) => value < 200).length).toBeGreaterThan(expected.data.length / 50);
    assertSamePicture(`${name}@${scale}`, expected, actual);
    expect(diagnoses).toEqual([]);
  },
);
