import { checkOnCanvas, checkPicture, describeGPU, measureFrames } from '../check/automatic.js';
import { Report } from '../check/report.js';
import { onMessage, type Scene } from '../shell/scene.js';
import { entryButtons } from '../shell/vr-buttons.js';
import type { Stage } from '../stage/stage.js';
import { outpost } from '../world/outpost.js';

const FAR_COLOR = [255, 140, 0];

export function build(stage: Stage, page: HTMLElement): Scene {
  // Within reach of a finger, for one who stands or sits.
  const guide = stage.panel(
    { url: 'pages/check.html', width: 560, height: 440, pixelSize: 0.0008, layer: true, grabbable: true },
    { at: [0, 1.45, -0.5] },
  );
  const pattern = stage.panel(
    { url: 'pages/check-pattern.html', width: 320, height: 240, pixelSize: 0.0007 },
    { at: [-0.38, 1.45, -0.45], turn: [0, 0.5, 0] },
  );
  const farPage = {
    html: '',
    background: `rgb(${FAR_COLOR})`,
    width: 1024,
    height: 1024,
    deviceScale: 1,
    pixelSize: 0.0006,
  };
  const far = stage.panel(farPage, { at: [4.1, 1.75, -6] });
  outpost(stage, 'night', 0.42);

  const report = new Report();
  const canvas = page.querySelector('canvas')!;
  const views = [guide.view, pattern.view, far.view];
  const waiting: (() => void)[] = [];
  const nextFrame = (): Promise<void> => new Promise((resolve) => waiting.push(resolve));
  const errors = new Set<string>();
  const noteError = ({ message }: { message: string }): void =>
    report.set('Errors', [...errors.add(message)].join(' | '));
  let session: XRSession | null = null;
  /** What has last selected during this step. A press with no select is a poke. */
  let selector: string | null = null;

  async function measure(where: string): Promise<void> {
    const began = session;
    const atRest = await measureFrames(views, nextFrame);
    const changing = await measureFrames(views, nextFrame, (frame) => pattern.view.postMessage(frame));
    // Frames from both sides of a session's start or end would say nothing of either.
    if (session !== began) return;
    report.set(`At rest, ${where}`, atRest);
    report.set(`Changing, ${where}`, changing);
  }

  async function checkAlone(): Promise<void> {
    await Promise.all(views.map((view) => view.ready));
    report.set('Picture', await checkPicture(pattern.view));
    report.set('Near panel', await checkOnCanvas(canvas, [230, 30, 200], nextFrame));
    report.set('Far panel', await checkOnCanvas(canvas, FAR_COLOR, nextFrame));
    await measure('on screen');
  }

  async function onSession(entered: XRSession): Promise<void> {
    session = entered;
    entered.addEventListener('end', () => ((session = null), report.open()));
    entered.addEventListener('selectstart', ({ inputSource: { hand, targetRayMode } }) => {
      selector = hand ? 'a pinch' : targetRayMode === 'tracked-pointer' ? 'a controller' : `a ${targetRayMode} source`;
    });
    guide.view.postMessage('start');
    // Sources and layers come within the first frames.
    for (let i = 0; i < 8; i++) await nextFrame();
    const { enabledFeatures = [], renderState, inputSources } = entered;
    report.set(
      'Session',
      `${enabledFeatures.join(' ')}; ${renderState.layers?.length || 1} layers; foveation ${stage.foveation() ?? 'none'}`,
    );
    report.set('System keyboard', `${!!Reflect.get(entered, 'isSystemKeyboardSupported')}`);
    report.set(
      'Sources',
      [...inputSources].map(({ profiles, targetRayMode }) => profiles[0] ?? targetRayMode).join(', ') || 'none',
    );
    await measure('in VR');
  }

  onMessage<{ step: string; outcome: string; pointer?: string }>(guide.view, 'step', ({ step, outcome, pointer }) => {
    const inSession = selector ?? 'a poke';
    selector = null;
    report.set(step, pointer ? `${outcome}, by ${session ? inSession : `${pointer} on screen`}` : outcome);
  });
  onMessage(guide.view, 'end', () => (session ? void session.end() : report.open()));
  for (const view of views) view.on('error', noteError);
  addEventListener('error', noteError);

  report.set('Browser', navigator.userAgent);
  report.set('Engine', new URLSearchParams(location.search).get('engine') ?? 'three');
  report.set('GPU', describeGPU(canvas));
  report.set('Screen', `${innerWidth}x${innerHeight} at ${devicePixelRatio}, WebXR ${'xr' in navigator}`);
  report.set('Errors', 'none');
  checkAlone().catch(noteError);
  page.append(report.element, entryButtons(stage, onSession));
  return {
    eye: { at: [-0.1, 1.46, 0.1], target: [-0.1, 1.45, -0.5], fov: 0.85 },
    // A promise's callbacks run when the render loop's own has drawn the frame.
    frame: () => waiting.splice(0).forEach((resolve) => resolve()),
  };
}
