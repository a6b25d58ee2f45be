import { capture, createView } from '../paint/view.page.js';

export { createView };

let frame: HTMLIFrameElement | undefined;

/** Shows a page plain at the window's corner. A frame gives it an exact size, which WebKit's driver cannot. */
export async function showPlain(url: string, width: number, height: number) {
  frame?.remove();
  frame = Object.assign(document.createElement('iframe'), { src: url, width, height });
  frame.style.cssText = 'position:fixed;left:0;top:0;border:0;background:#fff';
  await new Promise((loaded) => document.body.appendChild(frame!).addEventListener('load', loaded));
  const page = frame.contentDocument!;
  await page.fonts.ready;
  (page.activeElement as HTMLElement).blur();
  await new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn)));
}

let marks = 0;

/** Paints a strip beside the largest page in a new colour, and returns its red. */
export function showMark() {
  document.documentElement.style.cssText = `height:100%;background:linear-gradient(90deg,#fff 1024px,rgb(${++marks},0,255) 0)`;
  return marks;
}

export async function captureView(url: string, width: number, height: number) {
  const view = await createView({ url, width, height });
  try {
    (view.document!.activeElement as HTMLElement).blur();
    return await capture(view);
  } finally {
    view.dispose();
  }
}

/** Works a page through `sendPointer` and its kin, and says what came of it. */
export async function fillInForm() {
  const html = `<style>#box:hover{color:red}</style><input id=text><input id=box type=checkbox><input id=level type=range>
    <select id=fruit><option>Apple<option>Plum</select><div id=list style="height:50px;overflow:auto"><p style=height:200px></div>`;
  const view = await createView({ html, width: 400, height: 200 });
  const page = view.document!;
  const find = (id: string) => page.getElementById(id) as HTMLInputElement;
  const middleOf = (id: string) => {
    const { x, y, width, height } = find(id).getBoundingClientRect();
    return { x: x + width / 2, y: y + height / 2 };
  };
  const stroke = (from, to = from) => {
    for (const [type, point] of [
      ['move', from],
      ['down', from],
      ['move', to],
      ['up', to],
    ])
      view.sendPointer({ type, ...point });
  };
  const press = (...keys: string[]) =>
    keys.forEach((key) => (['down', 'up'] as const).forEach((type) => view.sendKey({ type, key })));
  try {
    stroke(middleOf('text'));
    view.insertText('Ada');
    press('ArrowLeft', 'Backspace', 'End', '!');
    stroke(middleOf('box'));
    const hover = getComputedStyle(find('box')).color;
    stroke(middleOf('level'), { x: 900, y: 0 });
    stroke(middleOf('fruit'));
    while (!page.querySelector('holopane-popup')) await new Promise((done) => setTimeout(done));
    press('ArrowDown', 'Enter');
    view.sendWheel({ ...middleOf('list'), deltaY: 50 });
    const [text, level, fruit] = ['text', 'level', 'fruit'].map((id) => find(id).value);
    return { hover, text, checked: find('box').checked, level, fruit, scrolled: find('list').scrollTop };
  } finally {
    view.dispose();
  }
}
