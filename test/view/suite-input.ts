/** The View suite: pointers, keys and forms. */
import { at, BLUE, type Case, GREEN, RED } from './suite-kit.js';

const logging = (types: string, entry: string) =>
  `<script>var log = []; for (const type of '${types}'.split(' ')) addEventListener(type, (e) => log.push(${entry}), true)</script>`;

export const INPUT_CASES: Record<string, Case> = {
  'clicks in CSS px, with buttons and modifiers': {
    async run(kit) {
      const log = logging(
        'pointerdown mousedown pointerup mouseup click dblclick contextmenu',
        '[type, e.clientX, e.clientY, e.button, e.shiftKey].join()',
      );
      const view = await kit.open({ html: `<button ${at(20, 20, 80, 40)}></button>${log}`, deviceScale: 2 });
      kit.click(view, 30, 40, { shiftKey: true });
      const plain = await view.evaluate('log.splice(0)');
      kit.click(view, 90, 50, { button: 2 });
      return [plain, await view.evaluate('log.filter((entry) => /^c/.test(entry))'), view.hasFocus];
    },
    expected: [
      ['pointerdown', 'mousedown', 'pointerup', 'mouseup', 'click'].map((type) => `${type},30,40,0,true`),
      ['contextmenu,90,50,2,false'],
      true,
    ],
  },
  'hovers, presses and leaves, with the cursor': {
    async run(kit) {
      const view = await kit.open(
        `<style>div { background: red; cursor: pointer } div:hover { background: green } div:active { background: blue }</style><div ${at(0, 0, 50, 50)}></div>`,
      );
      const seen = [];
      for (const type of ['move', 'down', 'up', 'leave'] as const) {
        view.sendPointer({ type, x: 9, y: 9 });
        seen.push((await kit.look(view, [20, 20]))[1]);
      }
      return [seen, view.events.cursor.includes('pointer')];
    },
    expected: [[GREEN, BLUE, GREEN, RED], true],
  },
  'scrolls on both axes by the wheel, and by a finger': {
    async run(kit) {
      const view = await kit.open(
        `<div id="box" ${at(0, 0, 150, 120, 'overflow:auto')}><div style="width:900px;height:900px"></div></div>`,
      );
      view.sendWheel({ x: 50, y: 50, deltaX: 30, deltaY: 100 });
      await kit.until(() => view.evaluate('box.scrollLeft === 30 && box.scrollTop === 100'));
      kit.drag(view, [50, 100], [50, 20], { pointerType: 'touch', pointerId: 7 });
      await kit.until(() => view.evaluate('box.scrollTop >= 160'));
      await view.loadHTML('<p style="height:900px">');
      view.sendPointer({ type: 'down', x: 50, y: 100, pointerType: 'touch' });
      await view.evaluate('0');
      for (const type of ['move', 'up'] as const) view.sendPointer({ type, x: 50, y: 20, pointerType: 'touch' });
      return kit.until(() => view.evaluate('scrollY >= 60'));
    },
    expected: true,
  },
  'scrolls by keys, first the box that was clicked and then the page': {
    async run(kit) {
      const view = await kit.open(
        `<div id="box" ${at(0, 0, 150, 100, 'overflow:auto')}><div style="height:300px"></div></div><p style="height:2000px">`,
      );
      kit.click(view, 50, 50);
      kit.press(view, ['End']);
      await kit.until(() => view.evaluate('box.scrollTop === 200 && scrollY === 0'));
      kit.press(view, ['ArrowDown']);
      return kit.until(() => view.evaluate('scrollY === 40'));
    },
    expected: true,
  },
  'drags a slider past the edge, and taps': {
    async run(kit) {
      const view = await kit.open(
        `<input id="slider" type="range" value="0" ${at(0, 0, 150, 20)}><input id="box" type="checkbox" ${at(0, 60, 20, 20)}>`,
      );
      kit.drag(view, [6, 10], [400, 90]);
      kit.click(view, 9, 69, { pointerType: 'touch', pointerId: 7 });
      return view.evaluate('[slider.value, box.checked]');
    },
    expected: ['100', true],
  },
  'types, edits, selects and undoes': {
    async run(kit) {
      const view = await kit.open(`<input id="field" ${at(0, 0, 150, 30)}>`);
      const value = () => view.evaluate('field.value');
      kit.click(view, 20, 15);
      kit.press(view, [...'Hé. x', 'Backspace', 'Home', 'Delete', 'End']);
      view.insertText('日本😀');
      const typed = await value();
      kit.press(view, 'a', { ctrlKey: true });
      kit.press(view, ['Backspace']);
      const cleared = await value();
      kit.press(view, 'z', { ctrlKey: true });
      return [typed, cleared, (await value()) !== ''];
    },
    expected: ['é. 日本😀', '', true],
  },
  'names keys as the host does, and types none that the page cancels': {
    async run(kit) {
      const view = await kit.open(
        `<input id="field" ${at(0, 0, 150, 30)} onkeydown="return event.key !== 'x'">${logging('keydown keyup', '[type, e.key, e.code].join()')}`,
      );
      kit.click(view, 20, 15);
      kit.press(view, 'ö', { code: 'Semicolon' });
      kit.press(view, 'x', { code: 'KeyX' });
      return view.evaluate('[field.value, log]');
    },
    expected: ['ö', ['keydown,ö,Semicolon', 'keyup,ö,Semicolon', 'keydown,x,KeyX', 'keyup,x,KeyX']],
  },
  'says when a text field has the focus': {
    async run(kit) {
      const view = await kit.open(
        `<input inputmode="numeric" ${at(0, 0, 150, 30)}><button ${at(0, 60, 50, 30)}></button>`,
      );
      const steps = [
        () => kit.click(view, 20, 15),
        () => kit.click(view, 20, 70),
        () => kit.click(view, 90, 15),
        () => view.blur(),
      ];
      for (const [i, step] of steps.entries()) {
        step();
        await kit.until(() => view.hasInputFocus === (i % 2 === 0) && view.events.inputfocus.length > i);
      }
      return [view.events.inputfocus.map(({ focused }) => focused), view.events.inputfocus[0].inputMode, view.hasFocus];
    },
    expected: [[true, false, true, false], 'numeric', false],
  },
  'moves through a form by Tab, and submits it': {
    async run(kit) {
      const view =
        await kit.open(`<form onsubmit="holopane.postMessage([...new FormData(this)].join(' ')); return false">
        <input name="a" ${at(0, 0, 99, 20)}><input name="b" type="checkbox"><a id="link" href="#x">link</a><textarea name="c"></textarea><button></button></form>`);
      kit.click(view, 9, 9);
      kit.press(view, ['1', 'Tab', ' ', 'Tab']);
      const stop = await view.evaluate('document.activeElement.id');
      kit.press(view, ['Tab', '2', 'Enter', '3', 'Tab']);
      kit.press(view, ['Tab'], { shiftKey: true });
      kit.press(view, ['Tab', 'Enter']);
      return [stop, (await kit.until(() => view.events.message[0])).replace('\r', '')];
    },
    expected: ['link', 'a,1 b,on c,2\n3'],
  },
  'a select takes its keys, until it loses the focus or is removed': {
    async run(kit) {
      const view = await kit.open('<select id="list"><option>one<option>two<option>three</select>');
      const takesKey = async (script: string) => {
        await view.evaluate(`${script}; new Promise((done) => setTimeout(done))`);
        const taken = view.sendKey({ type: 'down', key: 'ArrowDown' });
        view.sendKey({ type: 'up', key: 'ArrowDown' });
        return [taken, view.hasInputFocus];
      };
      view.focus();
      return [
        await takesKey('list.focus()'),
        await takesKey('list.blur()'),
        await takesKey('list.focus(); list.remove()'),
      ];
    },
    expected: [
      [true, false],
      [false, false],
      [false, false],
    ],
  },
  "opens a select's list in the texture, and picks by keys and by pointer": {
    async run(kit) {
      const options = ['one', 'two', 'three', 'four', 'five'].map((name) => `<option>${name}`).join('');
      const view = await kit.open(
        `<body style="background:red"><select id="list" ${at(0, 0, 120, 24)} onchange="holopane.postMessage(this.value)">${options}</select>`,
      );
      const isOpen = async () => `${(await kit.look(view, [100, 55]))[1]}` !== `${RED}`;
      kit.click(view, 30, 12);
      await kit.until(isOpen);
      kit.press(view, ['ArrowDown', 'Enter']);
      await kit.until(async () => !(await isOpen()));
      kit.click(view, 90, 12);
      await kit.until(isOpen);
      kit.click(view, 40, 36);
      await kit.until(() => view.events.message.length === 2);
      return view.events.message;
    },
    expected: ['two', 'one'],
  },
};
