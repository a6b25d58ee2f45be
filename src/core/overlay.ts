import type { Router, ScreenView } from '../input/router.js';
import { contentBox, type Box } from '../input/screen.js';
import type { OverlayQuad } from '../scene/engine.js';
import { displayOf, type View } from '../view/view.js';

/** A view in screen space, above the scene and pixel for pixel. It is not shown in an immersive session. */
export interface ScreenOverlay<Texture = unknown> {
  readonly view: View<Texture>;
  visible: boolean;
  /** In CSS px of the canvas. Without a `width` or a `height`, it reaches the canvas's edge and follows it. */
  setBounds(bounds: Partial<Box>): void;
  dispose(): void;
}

/** The size that `bounds` gives on this canvas. */
export function overlaySize(canvas: Box, { x = 0, y = 0, width, height }: Partial<Box>): [number, number] {
  return [width ?? Math.max(1, canvas.width - x), height ?? Math.max(1, canvas.height - y)];
}

export class Overlay<Texture> implements ScreenOverlay<Texture> {
  visible = true;
  readonly #router: Router;
  readonly #entry: ScreenView;
  readonly #quad: OverlayQuad;
  #bounds: Partial<Box>;
  /** The drawing buffer's size at the last layout. Only when it changes is the canvas measured, which costs a reflow. */
  #bufferWidth = 0;
  #bufferHeight = 0;

  constructor(
    router: Router,
    readonly view: View<Texture>,
    bounds: Partial<Box>,
  ) {
    const display = displayOf(view)!;
    this.#router = router;
    this.#bounds = bounds;
    this.#entry = { display, x: 0, y: 0 };
    this.#quad = router.stage.engine.createOverlay(view.texture);
    display.screen = { visible: true, scale: 1 };
    router.overlays.unshift(this.#entry);
    display.events.on('resize', () => {
      const [width, height] = overlaySize(contentBox(router.stage.engine.device), this.#bounds).map(Math.round);
      if (width !== view.width) this.#bounds.width = view.width;
      if (height !== view.height) this.#bounds.height = view.height;
    });
    display.events.on('dispose', () => {
      router.overlays.splice(router.overlays.indexOf(this.#entry), 1);
      this.#quad.dispose();
    });
    this.#layOut();
  }

  setBounds({ x, y, width, height }: Partial<Box>): void {
    this.view.resize(...overlaySize(contentBox(this.#router.stage.engine.device), { x, y, width, height }));
    this.#bounds = { x, y, width, height };
    this.#layOut();
  }

  dispose(): void {
    this.view.dispose();
  }

  /** Before the views are painted. */
  prepare(isImmersive: boolean): void {
    const { stage } = this.#router;
    const { device } = stage.engine;
    const { display } = this.#entry;
    const visible = this.visible && !isImmersive;
    if (display.screen!.visible !== visible) stage.sceneVersion++;
    display.screen!.visible = visible;
    const isResized = device.width !== this.#bufferWidth || device.height !== this.#bufferHeight;
    if (visible && isResized) this.#layOut();
    display.measure(stage.eye);
  }

  /** After they are painted. */
  place(): void {
    const { display, x, y } = this.#entry;
    const { visible, scale } = display.screen!;
    const { target } = display.page;
    if (!visible || !target || !display.revealed) return this.#quad.place(0, 0, 0, 0);
    const width = Math.round((target.width * scale) / display.scale);
    const height = Math.round((target.height * scale) / display.scale);
    this.#quad.place(Math.round(x * scale), this.#bufferHeight - Math.round(y * scale) - height, width, height);
  }

  #layOut(): void {
    const { stage } = this.#router;
    const { device } = stage.engine;
    // A lost context has no buffer.
    if (!device.width) return;
    const canvas = contentBox(device);
    const ratio = device.width / canvas.width;
    const deviceRatio = globalThis.devicePixelRatio ?? 1;
    this.#bufferWidth = device.width;
    this.#bufferHeight = device.height;
    // A buffer is a whole number of pixels wide, which leaves the ratio slightly off.
    this.#entry.display.screen!.scale = Math.abs(ratio - deviceRatio) * canvas.width <= 1 ? deviceRatio : ratio;
    Object.assign(this.#entry, { x: this.#bounds.x ?? 0, y: this.#bounds.y ?? 0 });
    this.view.resize(...overlaySize(canvas, this.#bounds));
    stage.sceneVersion++;
  }
}
