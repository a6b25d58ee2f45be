/** Each gesture runs with real input on the plain page and on a panel. Events, states and pictures must agree. */
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { assertSamePicture, type Picture } from '../../support/picture.js';
import { controlGestures } from './gestures/controls.js';
import { pointerGestures } from './gestures/pointer.js';
import { scrollGestures } from './gestures/scroll.js';
import { textGestures } from './gestures/text.js';
import { ENGINES, startStage, type Engine } from './stage.js';
import { User, type Gesture } from './user.js';

let stage: Awaited<ReturnType<typeof startStage>>;
beforeAll(async () => void (stage = await startStage()));
afterAll(() => stage.close());

async function perform(
  gesture: Gesture,
  where: Engine | 'plain',
  { routed = false, scripts = true, pictures = true } = {},
) {
  const page = await stage.show(where, gesture.page, { scripts });
  const shots: Picture[] = [];
  const user = new User(page, routed, async () => {
    if (pictures) shots.push(await stage.picture(page));
  });
  await page.evaluate((groups) => (window as any).listen(groups), gesture.events);
  try {
    await gesture.run(user);
    await user.check();
  } finally {
    await user.releaseAll();
  }
  expect(stage.errors.splice(0)).toEqual([]);
  return { records: user.records, shots };
}

describe.each(Object.entries({ ...pointerGestures, ...scrollGestures, ...textGestures, ...controlGestures }))(
  '%s',
  (name, gesture) => {
    let plain: Awaited<ReturnType<typeof perform>>;
    beforeAll(async () => {
      plain = await perform(gesture, 'plain');
      expect(JSON.stringify(plain.records)).toMatch(gesture.shows);
    });

    test.each(ENGINES)('on a %s panel', async (engine) => {
      const { records, shots } = await perform(gesture, engine);
      expect(records).toEqual(plain.records);
      shots.forEach((shot, index) => assertSamePicture(`${name}-${engine}-${index}`, plain.shots[index], shot));
    });

    if (gesture.routed) {
      test('with sendKey alone', async () => {
        expect((await perform(gesture, ENGINES[0], { routed: true, pictures: false })).records).toEqual(plain.records);
      });
    }
    if (gesture.scriptless) {
      test('without scripts', async () => {
        expect((await perform(gesture, ENGINES[0], { scripts: false, pictures: false })).records).toEqual(
          plain.records,
        );
      });
    }
  },
);
