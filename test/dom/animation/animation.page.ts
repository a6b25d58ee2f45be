import { countReads, createView, ui } from '../paint/work.page.js';

export { createView, ui };

const SIZE = { width: 24, height: 16 };
const pause = () => new Promise((done) => setTimeout(done, 5));
const pixelsOf = async (view) => (await view.snapshot()).toRGBA().join();

export const show = (html: string) => createView({ html: `<body style="margin:0;line-height:0">${html}`, ...SIZE });

/** The frames of a file over white, as the browser decodes them. */
export async function framesOf(url: string) {
  const response = await fetch(url);
  const decoder = new ImageDecoder({ data: await response.arrayBuffer(), type: `image/${url.split('.').pop()}` });
  await decoder.tracks.ready;
  const context = new OffscreenCanvas(SIZE.width, SIZE.height).getContext('2d', { willReadFrequently: true })!;
  context.fillStyle = '#fff';
  const frames: string[] = [];
  for (let frameIndex = 0; frameIndex < decoder.tracks.selectedTrack!.frameCount; frameIndex++) {
    const { image } = await decoder.decode({ frameIndex });
    context.fillRect(0, 0, SIZE.width, SIZE.height);
    context.drawImage(image, 0, 0);
    image.close();
    frames.push(context.getImageData(0, 0, SIZE.width, SIZE.height).data.join());
  }
  return frames;
}

/** The next `count` different pictures of a view. */
export async function watch(view, count: number) {
  const pictures = [await pixelsOf(view)];
  while (pictures.length < count) {
    await pause();
    const picture = await pixelsOf(view);
    if (picture !== pictures.at(-1)) pictures.push(picture);
  }
  return pictures;
}

/** Waits until a view has nothing to do for several frames of its animation. It never ends for one that plays on. */
export async function rest(view) {
  const cost = countReads(view);
  for (let quietSince = performance.now(); performance.now() - quietSince < 200; await pause()) {
    const { reads, milliseconds } = cost(() => {});
    if (reads || milliseconds) quietSince = performance.now();
  }
}
