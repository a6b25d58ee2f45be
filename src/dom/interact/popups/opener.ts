/** Opens our own lists and pickers in place of the browser's, whose windows are no part of the texture. */
import { afterPage, type Hooks } from '../../realm/hooks.js';
import { hasPicker, kindOf } from '../../realm/control-kinds.js';
import type * as Popups from './index.js';
import type { PageWindow } from '../../realm/flat-tree.js';
import type { Picker } from './picker.js';

let popups: typeof Popups | undefined;

export class Pickers {
  #current: Picker | undefined;
  #onError: (error: Error) => void;
  #disposed = false;
  /** `checkValidity` fires `invalid` too, but shows no message. */
  #onlyChecking = false;
  #reporting = false;

  constructor(onError: (error: Error) => void) {
    this.#onError = onError;
  }

  get current(): Picker | undefined {
    return this.#current?.box.isConnected ? this.#current : undefined;
  }

  /** The code for controls and popups, once it has been fetched. */
  get code(): typeof Popups | undefined {
    return popups;
  }

  attach(page: PageWindow, hooks: Hooks): void {
    for (const { prototype } of [page.HTMLInputElement, page.HTMLSelectElement]) {
      hooks.wrap(prototype, 'showPicker', (control, _args, native) =>
        hasPicker(control) || (control as HTMLInputElement).list ? this.open(control) : native(),
      );
    }
    for (const { prototype } of [
      page.HTMLFormElement,
      page.HTMLInputElement,
      page.HTMLSelectElement,
      page.HTMLTextAreaElement,
    ]) {
      hooks.wrap(prototype, 'checkValidity', (_control, _args, native) => {
        this.#onlyChecking = true;
        const valid = native();
        this.#onlyChecking = false;
        return valid;
      });
    }
    hooks.on(page, 'invalid', (event) => this.#onlyChecking || afterPage(event, () => this.#report(event)));
    hooks.on(page, 'click', (event) => {
      const control = event.composedPath()[0] as HTMLElement;
      if (kindOf(control) !== 'color') return;
      afterPage(event, () => {
        if (!event.defaultPrevented) this.open(control);
        event.preventDefault();
      });
    });
    hooks.on<InputEvent>(page, 'input', (event) => {
      const field = event.composedPath()[0] as HTMLInputElement;
      if (field.list && event.inputType) this.open(field);
    });
    hooks.on(page, 'focusout resize', () => this.close());
  }

  /** Calls `use` with the popups' code: at once if that has been loaded. */
  withPopups(use: (module: typeof Popups) => void): Promise<void> | void {
    if (popups) return use(popups);
    return import('./index.js').then((module) => {
      popups = module;
      if (!this.#disposed) use(module);
    }, this.#onError);
  }

  open(owner: HTMLElement): void {
    if (owner.matches(':disabled,input[readonly]')) return;
    this.#show(owner, ({ openPicker }) => openPicker(owner));
  }

  close(): void {
    const picker = this.current;
    this.#current = undefined;
    picker?.close();
  }

  tick(): void {
    if (this.#current?.owner.isConnected === false) this.close();
  }

  dispose(): void {
    this.#disposed = true;
    this.close();
  }

  #show(owner: HTMLElement, create: (module: typeof Popups) => Picker | undefined): void {
    this.withPopups((module) => {
      this.close();
      if (owner.isConnected) this.#current = create(module);
    });
  }

  /** Does what the browser does about the first invalid control of a form. */
  #report(event: Event): void {
    if (event.defaultPrevented) return;
    event.preventDefault();
    if (this.#reporting) return;
    const control = event.target as HTMLInputElement;
    this.#reporting = true;
    setTimeout(() => (this.#reporting = false));
    control.focus();
    this.#show(control, ({ openValidationMessage }) => openValidationMessage(control));
  }
}
