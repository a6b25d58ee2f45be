import type { Gesture } from '../user.js';

const EDITS = ['key', 'edit', 'form', 'focus'] as Gesture['events'];
const FIELD = '<input id=a value="alpha beta gamma" style="width:300px">';

export const textGestures: Record<string, Gesture> = {
  'placing the caret, and typing': {
    page: `${FIELD}<input id=b maxlength=3>`,
    events: EDITS,
    shows: /value alphax.*value 123/,
    routed: true,
    scriptless: true,
    async run(user) {
      await user.click(['#a', 44, 0.5]);
      await user.type('x y');
      await user.press('Backspace', 'Delete', 'ArrowLeft', 'Shift+End');
      await user.check();
      await user.press('Tab');
      await user.type('12345');
    },
  },
  'selecting in a field by drag, double and triple click': {
    page: FIELD,
    events: ['click'],
    shows: /"selection":"beta".*"selection":"alpha beta gamma"/,
    async run(user) {
      await user.drag(['#a', 100, 0.5], ['#a', 20, 0.5]);
      await user.check();
      await user.click(['#a', 62, 0.5], { clickCount: 2 });
      await user.check(false);
      await user.holding('Shift', () => user.click(['#a', 12, 0.5]));
      await user.click(['#a', 200, 0.5]);
      await user.click(['#a', 20, 0.5], { clickCount: 3 });
    },
  },
  'selecting in the document': {
    page: '<p id=a>One two three four</p><p id=b>Five <b>six</b> seven</p><p id=c style=user-select:none>Fixed</p>',
    events: ['click'],
    shows: /three four\\n\\nFive.*"selection":"two"/,
    scriptless: true,
    async run(user) {
      await user.drag(['#a', 66, 0.5], ['#b', 50, 0.5]);
      await user.check();
      await user.click(['#a', 45, 0.5], { clickCount: 2 });
      await user.check(false);
      await user.click(['#a', 300, 0.5], { clickCount: 2 });
      await user.check(false);
      await user.click(['#c', 10, 0.5]);
      await user.check(false);
      await user.click(['#b', 10, 0.5], { clickCount: 3 });
      await user.check(false);
      await user.click([300, 300]);
    },
  },
  'cut, copy, paste, undo and redo': {
    page: `${FIELD}<input id=b>`,
    events: ['form'],
    shows: /value gammagamma/,
    routed: true,
    async run(user) {
      await user.click(['#a', 250, 0.5]);
      await user.press('Control+Shift+ArrowLeft', 'Control+c', 'Tab', 'Control+v', 'Control+v');
      await user.check(false);
      for (const keys of [['Control+a', 'Control+x'], ['Control+z'], ['Control+y']]) {
        await user.press(...keys);
        await user.check(false);
      }
      user.records.forEach((record) => (record.events = record.events.map((event) => event.split(' ', 2).join())));
    },
  },
  'IME composition': {
    page: '<input id=a>',
    events: EDITS,
    shows: /compositionend a data=日本/,
    async run(user) {
      await user.click('#a');
      await user.send('Input.imeSetComposition', { text: 'にほ', selectionStart: 2, selectionEnd: 2 });
      await user.check(false);
      await user.send('Input.insertText', { text: '日本' });
    },
  },
  'password, email and number fields': {
    page: '<input id=a type=password value=secret><br><input id=b type=email value=me@example.test><br><input id=c type=number value=1250 max=20000>',
    events: EDITS,
    shows: /value new.*value mex@example.tes.*value 12751/,
    routed: true,
    async run(user) {
      await user.click(['#a', 12, 0.5], { clickCount: 2 });
      await user.type('new');
      await user.click(['#b', 26, 0.5]);
      await user.type('x');
      await user.press('End', 'Shift+ArrowLeft');
      await user.check();
      await user.press('Delete');
      await user.click(['#c', 22, 0.5]);
      await user.type('7q');
      await user.press('ArrowUp', 'ArrowUp');
      await user.click(['#c', -10, 0.7]);
    },
  },
  'a long value scrolls to the caret': {
    page: '<input id=a style=width:60px value="alpha beta gamma delta">',
    events: ['form'],
    shows: /scroll \d+,0/,
    async run(user) {
      await user.click(['#a', 10, 0.5]);
      await user.press('End');
    },
  },
  'lines in a textarea': {
    page: '<textarea id=a rows=6 cols=20>first line\nsecond line\nthird</textarea>',
    events: EDITS,
    shows: /first line\\nsecond line\\nnew/,
    routed: true,
    async run(user) {
      await user.click(['#a', 30, 10]);
      await user.press('ArrowDown', 'End', 'Enter');
      await user.type('new');
      await user.press('Shift+ArrowUp');
      await user.check();
      await user.press('Control+End', 'Control+ArrowLeft', 'Control+Home', 'ArrowUp', 'Control+ArrowRight');
    },
  },
  'textarea-wrap-scroll': {
    page: '/test/pages/textarea-wrap-scroll.html',
    events: ['click', ...EDITS],
    shows: /Manifest row \d+ !/,
    async run(user) {
      await user.drag(['textarea', 60, 25], ['textarea', 150, 75]);
      await user.check();
      await user.click(['#down', 180, 60], { clickCount: 2 });
      await user.type('!');
      await user.click(['#side', 100, 100]);
      await user.type('?');
    },
  },
  'editable content': {
    page: '<div id=a contenteditable style="border:1px solid;padding:4px">Some <i>rich</i> text</div>',
    events: EDITS,
    shows: /<b>Some<\/b>.*<div>more/,
    routed: true,
    scriptless: true,
    async run(user) {
      await user.click(['#a', 20, 0.5], { clickCount: 2 });
      await user.check();
      await user.press('Control+b', 'End', 'Backspace', 'Enter');
      await user.type('more');
    },
  },
  'a toolbar formats the selection, which stays': {
    page: `<button id=b onclick="document.execCommand('bold')">B</button>
      <span id=i style=user-select:none onclick="document.execCommand('italic')">I</span>
      <div id=a contenteditable>Some rich text</div>`,
    events: ['click', 'focus'],
    shows: /"selection":"Some".*<i>Some/,
    async run(user) {
      await user.click(['#a', 20, 0.5], { clickCount: 2 });
      await user.click('#b');
      await user.check();
      await user.click('#i');
    },
  },
  'a script that moves the focus in a press gets the ring that it would in a tab': {
    page: `<button id=a onpointerdown="event.preventDefault(); d.focus()">Menu</button>
      <button id=b onclick="d.focus()">Plain</button><button id=c onclick="d.focus({ focusVisible: true })">Ring</button>
      <p id=d tabindex=-1>Target`,
    events: ['focus'],
    shows: /d: [^"]*:focus-visible.*d: [^":]*".*d: [^"]*:focus-visible/,
    async run(user) {
      for (const button of ['#a', '#b', '#c']) {
        await user.click(button);
        await user.check(false);
      }
    },
  },
  'microtasks run between the events of a click': {
    page: `<input id=a><output id=log></output><script>
      for (const type of ['pointerdown', 'mousedown', 'focus', 'pointerup', 'mouseup', 'click'])
        a.addEventListener(type, async () => (log.append(type), await 0, log.append('! ')));
      </script>`,
    events: ['focus'],
    shows: /pointerdown! mousedown! focus! pointerup! mouseup! click!/,
    run: (user) => user.click('#a'),
  },
  'a field in a shadow root and under a transform': {
    page: `<div><template shadowrootmode=open><input id=a value="alpha beta"></template></div>
      <input id=b value="alpha beta" style="margin:60px;transform:scale(1.5)">`,
    events: ['form'],
    shows: /a: [^"]*value \w+ ?! ?\w+.*b: [^"]*value \w+ ?! ?\w+/,
    routed: true,
    async run(user) {
      await user.click(['#a', 44, 0.5]);
      await user.type('!');
      await user.click(['#b', 66, 0.5]);
      await user.type('!');
    },
  },
};
