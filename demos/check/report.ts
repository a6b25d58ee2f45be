import { make } from '../shell/dom.js';

/** Lines of text for a bug report, shown in the host page. They go nowhere unless the person copies them. */
export class Report {
  readonly element: HTMLElement;
  readonly #text = make('textarea', { id: 'report', readOnly: true, rows: 16 });
  readonly #lines = new Map<string, string>();

  constructor() {
    const copy = make('button', {}, 'Copy');
    copy.onclick = async () => {
      this.#text.select();
      // Without HTTPS there is no clipboard, and the text is left selected.
      await navigator.clipboard?.writeText(this.#text.value).then(
        () => (copy.textContent = 'Copied'),
        () => {},
      );
    };
    this.element = make('details', { className: 'dock report' }, make('summary', {}, 'Report'), this.#text, copy);
  }

  set(name: string, value: string): void {
    this.#lines.set(name, value);
    this.#text.value = ['Holopane device check', ...[...this.#lines].map((line) => line.join(': '))].join('\n');
  }

  open(): void {
    this.element.toggleAttribute('open', true);
  }
}
