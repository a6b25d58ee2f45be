/** Random changes that fit any page, made of its own elements and classes. */
import { firstDifference, pick, STYLES } from './mutations.page.js';
import { createView, ui } from './view.page.js';

const [WIDTH, HEIGHT] = [1024, 768];
const STILL =
  '<style>*,::before,::after{transition:none!important;animation:none!important;caret-color:transparent!important}canvas{visibility:hidden!important}</style>';

/** Each takes an element in sight, another one, and an arbitrary number. */
const CHANGES = {
  dropClass: (element, _, what) => element.classList.remove(pick([...element.classList, 'none'], what)),
  copyClass: (element, other, what) => element.classList.toggle(pick([...other.classList, 'active'], what)),
  stateClass: (element, _, what) => element.classList.toggle(pick(['active', 'open', 'show', 'disabled'], what)),
  attribute: (element, _, what) => element.toggleAttribute(pick(['hidden', 'disabled', 'open', 'checked'], what)),
  style: (element, _, what) => (element.style.cssText += pick(STYLES, what)),
  unstyle: (element) => element.closest('[style]')?.removeAttribute('style'),
  text: (element, _, what) => element.children.length || (element.textContent = 'Ferry 1 '.repeat(what % 5)),
  remove: (element) => element.querySelectorAll('*').length < 20 && element.remove(),
  clone: (element) => element.querySelectorAll('*').length < 20 && element.after(element.cloneNode(true)),
  move: (element, other) => element.contains(other) || other.before(element),
  focus: (element) => element.closest('a,button,input,select,textarea')?.focus(),
  scroll: (element, _, what) => element.scrollIntoView({ block: pick(['center', 'end'], what), behavior: 'instant' }),
  hover(element, _, __, view) {
    const { x, y, width, height } = element.getBoundingClientRect();
    view.sendPointer({ type: 'move', x: x + width / 2, y: y + height / 2 });
  },
};

function elementsInSight(doc: Document) {
  return [...doc.body.querySelectorAll(':not(svg *,option,canvas,iframe)')].filter((element) => {
    const { top, bottom, width } = element.getBoundingClientRect();
    return width && bottom > 0 && top < HEIGHT;
  });
}

/** Makes each round of changes one update at a time. Null if the view then looks as it does when read anew. */
export async function replayOn(url: string, rounds: [kind: number, a: number, b: number, what: number][][]) {
  const view = await createView({ url, width: WIDTH, height: HEIGHT });
  const doc = view.document!;
  const picture = (bitmap) => ({ width: WIDTH, height: HEIGHT, data: [...bitmap.toRGBA()] });
  try {
    doc.head.insertAdjacentHTML('beforeend', STILL);
    for (const round of rounds) {
      const log: string[] = [];
      for (const [kind, a, b, what] of round) {
        const elements = elementsInSight(doc);
        if (!elements.length) return null;
        const [name, element] = [pick(Object.keys(CHANGES), kind), pick(elements, a)];
        log.push(`${name} ${element.cloneNode().outerHTML.slice(0, 120)}`);
        CHANGES[name](element, pick(elements, b), what, view);
        ui.update();
      }
      const actual = await view.snapshot();
      // A change to the fonts makes a view read its whole page again.
      doc.fonts.clear();
      const expected = await view.snapshot();
      const difference = firstDifference(actual.toRGBA(), expected.toRGBA(), WIDTH);
      if (difference)
        return { difference: `${log.join('\n')}\n${difference}`, expected: picture(expected), actual: picture(actual) };
    }
    return null;
  } finally {
    view.dispose();
  }
}
