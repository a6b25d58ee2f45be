import { expect, test } from 'vitest';
import { useStage } from '../dom/host/stage.js';

const stage = useStage();

test("a dom view's messages, beside the browser's postMessage to an iframe", async () => {
  const page = await stage.open();
  const rates = await page.evaluate(async () => {
    const MIB = 16;
    const echo = (post: string) => `({ data }) => ${post} data.hand ? [data.buffer] : [])`;
    const view = await show({ html: `<script>holopane.onmessage = ${echo('holopane.postMessage(data,')}</script>` });
    view.expose('same', (value) => value);
    const frame = Object.assign(document.createElement('iframe'), {
      srcdoc: `<script>onmessage = ${echo('parent.postMessage(data, "*",')}</script>`,
    });
    await new Promise((loaded) => (document.body.appendChild(frame).onload = loaded));

    let answer: (data: any) => void;
    view.on('message', (data) => (view.log.message.pop(), answer(data)));
    window.onmessage = ({ data }) => answer(data);
    const perSecond = async (post, count: number, data) => {
      const start = performance.now();
      for (let i = 0; i < count; i++)
        data = await new Promise((resolve) => ((answer = resolve), post(data, data.hand ? [data.buffer] : [])));
      return (1000 * count) / (performance.now() - start);
    };
    const measure = async (post) => ({
      'round trips/s': Math.round(await perSecond(post, 3000, { health: 80, name: 'Ada' })),
      'copied MiB/s': Math.round(2 * MIB * (await perSecond(post, 8, { buffer: new ArrayBuffer(MIB * 2 ** 20) }))),
      'transferred MiB/s': Math.round(
        2 * MIB * (await perSecond(post, 100, { buffer: new ArrayBuffer(MIB * 2 ** 20), hand: true })),
      ),
    });
    const holopane = await measure((data, transfer) => view.postMessage(data, transfer));
    const iframe = await measure((data, transfer) => frame.contentWindow!.postMessage(data, '*', transfer));
    const start = performance.now();
    await view.evaluate('(async () => { for (let i = 0; i < 3000; i++) await holopane.host.same(i) })()');
    return { holopane, iframe, 'holopane, calls': { 'round trips/s': Math.round(3e6 / (performance.now() - start)) } };
  });
  console.table(rates);
  expect(rates.holopane['round trips/s'] / rates.iframe['round trips/s']).toBeGreaterThan(0.33);
  expect(rates.holopane['transferred MiB/s'] / rates.holopane['copied MiB/s']).toBeGreaterThan(10);
});
