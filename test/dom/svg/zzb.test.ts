import { test } from 'vitest';
import { compare, savePNG } from '../../support/picture.js';
import { startServer } from '../../support/server.js';
import { openComparer, PAGES, shoot } from '../browsers/compare.js';
import { startFirefox, startWebKit } from '../browsers/drivers.js';
for (const [n, start] of [
  ['ff', startFirefox],
  ['wk', startWebKit],
] as const)
  test(
    n,
    async () => {
      const server = await startServer();
      const driver = await start();
      try {
        await openComparer(driver, server.origin);
        const all = [];
        for (const page of PAGES.filter((p) => /svg/.test(p.name))) {
          const { expected: e, actual: a } = await shoot(driver, page);
          console.log(n, page.name, JSON.stringify(compare(e, a)));
          all.push([e, a]);
        }
        const rows = [];
        for (const [e, a] of all)
          for (let y = 0; y < 384; y++)
            rows.push(e.data.subarray(y * 2048, y * 2048 + 2048), a.data.subarray(y * 2048, y * 2048 + 2048));
        savePNG(`/tmp/svgshots/${n}.png`, { width: 1024, height: 384 * all.length, data: Buffer.concat(rows) });
      } finally {
        await driver.close();
        server.close();
      }
    },
    300000,
  );
