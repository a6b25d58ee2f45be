/** The in-scene keyboard: a panel that shows while a text field has the focus. */
import type { Router } from '../input/router.js';
import type { InputFocus } from '../backend/contract.js';
import type { Display } from '../scene/display.js';
import type { XRContext } from '../scene/engine.js';
import { add, columnOf, cross, fromAxes, length, normalize, scale, subtract, type Mat4 } from '../base/math.js';
import type { ViewOptions } from '../view/options.js';
import type { View } from '../view/view.js';
import page from './keyboard.html?raw';
import type { KeyboardOptions } from './options.js';
import { hasSystemKeyboard } from './system-keyboard.js';

/** Makes a mesh that shows a new view, at 1 mm for each CSS px. */
export type PanelFactory = (options: ViewOptions) => { view: View };

/** In metres: within reach of a finger. */
const DISTANCE = 0.5;
/** It stays in front of a panel that is nearer than that. */
const NEARER = 0.8;
/** The angle below the field, in radians. A ray from the waist to the field passes above it. */
const DROP = 0.72;
/** Its scale for each unit of distance, which makes a key about 5 degrees wide. */
const ZOOM = 1.35;

export class Keyboard {
  panel: { view: View } | null = null;
  private target: Display | null = null;
  private field: InputFocus | null = null;
  /** The press that was the latest when the user closed it. Another press brings it back. */
  private closedAt: unknown;

  constructor(
    private readonly router: Router,
    private readonly createPanel: PanelFactory,
    private readonly options: KeyboardOptions,
  ) {}

  update(context: XRContext): void {
    const { stage, lastPress } = this.router;
    const field = stage.focused?.inputFocus;
    if (!field?.focused || field.inputMode === 'none' || (hasSystemKeyboard(context.session) && !this.options.always))
      return this.hide();
    if (field === this.field && (this.panel || this.closedAt === lastPress)) return;
    if (!this.panel || this.target !== stage.focused) {
      this.panel ??= this.create();
      stage.engine.setWorldMatrix(this.panel, this.placeFor(stage.focused!, context));
    }
    this.target = stage.focused;
    this.field = field;
    this.panel.view.postMessage({ inputMode: field.inputMode });
  }

  hide(): void {
    this.panel?.view.dispose();
    this.panel = this.field = this.target = null;
  }

  private create(): { view: View } {
    const { url, css = '', width = 640, height = 260, html = url ? undefined : page } = this.options;
    const panel = this.createPanel({ url, html, width, height, transparent: true, focusable: false });
    const addStyle = `document.head.appendChild(document.createElement('style')).textContent = ${JSON.stringify(css)}`;
    // It fails only when the keyboard is hidden while it loads, or when its page has already reported why.
    if (css) panel.view.evaluate(addStyle).catch(() => {});
    panel.view.on('message', (message) => this.type(Object(message)));
    return panel;
  }

  private type({ key, text, close }: { key?: unknown; text?: unknown; close?: unknown }): void {
    const { target, field } = this;
    if (typeof text === 'string') target?.page.insertText(text);
    if (typeof key === 'string') for (const type of ['down', 'up'] as const) target?.page.sendKey({ type, key });
    if (!close) return;
    this.hide();
    this.field = field;
    this.closedAt = this.router.lastPress;
  }

  /** Below the line from the eye to the field, and turned to the eye. */
  private placeFor(display: Display, { toWorld }: XRContext): Mat4 {
    const { stage, lastPress } = this.router;
    const { eye, engine } = stage;
    const metre = length(columnOf(toWorld, 1));
    const up = normalize(columnOf(toWorld, 1));
    const away = engine.leftHanded ? 1 : -1;
    const field = lastPress?.display === display ? lastPress.surface?.point : undefined;
    const toField = field ? subtract(field, eye.position) : scale(columnOf(eye.pose.world, 2), away * metre);
    const distance = Math.min(DISTANCE * metre, NEARER * length(toField));
    const sight = normalize(toField);
    const below = normalize(cross(sight, cross(sight, up)));
    const direction = add(scale(sight, Math.cos(DROP)), below, Math.sin(DROP));
    const z = scale(direction, away);
    const x = normalize(cross(up, z));
    const size = ZOOM * distance;
    return fromAxes(scale(x, size), scale(cross(z, x), size), scale(z, size), add(eye.position, direction, distance));
  }
}
