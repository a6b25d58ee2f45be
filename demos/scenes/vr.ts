import { onMessage, type Scene } from '../shell/scene.js';
import { entryButtons } from '../shell/vr-buttons.js';
import type { Pose, Stage } from '../stage/stage.js';
import { add, polar, type Vec3 } from '../stage/vectors.js';
import { outpost, plinth } from '../world/outpost.js';
import { hover, ship } from '../world/props.js';

const PAD: Vec3 = [2.3, 0, -4.6];

const facingMe = (distance: number, bearing: number): Pose => ({
  at: add(polar(distance, bearing), [0, 1.5, 0]),
  turn: [0, -bearing, 0],
});

export function build(stage: Stage, page: HTMLElement): Scene {
  // Nothing here is special to VR, except that a grip may carry a `grabbable` panel.
  const style = { transparent: true, curvature: 0.45, grabbable: true };
  const menu = stage.panel({ url: 'pages/menu.html', width: 760, height: 640, ...style }, facingMe(1.15, -0.44));
  const grabHandle = { x: 0, y: 0, width: 480, height: 64 };
  const notes = stage.panel(
    { url: 'pages/notes.html', width: 480, height: 560, ...style, grabHandle },
    facingMe(1.1, 0.15),
  );

  outpost(stage, 'dusk', 0.42);
  const tintPad = plinth(stage, PAD, 1.45, '#9b8cff');
  const craft = ship(stage, '#ff7d5c', {});
  let [spin, yaw] = [0.2, 2.3];
  onMessage<{ color: string }>(menu.view, 'livery', ({ color }) => (craft.tint(color), tintPad(color)));
  onMessage<{ value: number }>(notes.view, 'spin', ({ value }) => (spin = value));
  onMessage<{ value: number }>(notes.view, 'bend', ({ value }) => menu.bend(value));

  page.append(entryButtons(stage));
  return {
    eye: { at: [0, 1.6, 0.36], target: [-0.03, 1.5, -1], fov: 0.78 },
    frame: (seconds, step) => hover(craft, add(PAD, [0, 0.9, 0]), seconds, (yaw += spin * step)),
  };
}
