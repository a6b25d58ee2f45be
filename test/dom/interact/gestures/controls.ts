import { corpusURL } from '../../../support/corpus.js';
import type { Gesture, User } from '../user.js';

const FORM = ['click', 'form', 'focus'] as Gesture['events'];
const OPTIONS = '<option>Apple<option disabled>Banana<option>Blueberry<option>Cherry<option>Cranberry';

async function fillInApp(user: User) {
  await user.click('#name');
  await user.type('ada');
  await user.press('ArrowLeft', 'Backspace');
  await user.click('#agree');
  await user.drag(['#level', 0.5, 0.5], ['#level', -2, 0.5]);
  await user.press('Tab', 'ArrowDown');
  await user.click('#count');
}
const appGesture = (name: string): Gesture => ({
  page: `<div id=app></div><script type=module src=/test/dom/interact/${name}></script>`,
  events: FORM,
  shows: /AA true 100 b 1/,
  routed: true,
  run: fillInApp,
});

export const controlGestures: Record<string, Gesture> = {
  'checkboxes, radios, labels and details': {
    page: `<label id=label><input id=box type=checkbox> Agree</label> <input id=r1 type=radio name=r><input type=radio name=r disabled>
      <input id=r2 type=radio name=r> <details id=more><summary id=summary>More</summary>Inside</details>`,
    events: [...FORM, 'key'],
    shows: /r2: [^"]*:checked.*more: [^"]*\[open\]/,
    routed: true,
    scriptless: true,
    async run(user) {
      await user.click(['#label', -10, 0.5]);
      await user.check();
      await user.press(' ');
      await user.click('#r1');
      await user.press('ArrowRight');
      await user.click(['#summary', 30, 0.5]);
      await user.check();
      await user.press('Enter', ' ');
    },
  },
  sliders: {
    page: `<input id=a type=range style=width:200px><br><input id=b type=range dir=rtl min=-1 max=1 step=0.25><br>
      <input id=c type=range style="writing-mode:vertical-lr;margin-right:90px"><input id=d type=range style="rotate:90deg">`,
    events: [...FORM, 'capture'],
    shows: /a: [^"]*value 100.*b: [^"]*value 0.75/,
    routed: true,
    scriptless: true,
    async run(user) {
      await user.drag(['#a', 30, 0.5], [400, 200]);
      // Chromium may add a move of its own to a click, and the capture begins with the first.
      await user.drag(['#b', 39, 0.5], ['#b', 40, 0.5], 1);
      await user.press('ArrowLeft');
      await user.drag(['#c', 0.5, 20], ['#c', 0.5, 90]);
      await user.press('ArrowUp', 'ArrowRight');
      await user.check(false);
      await user.drag(['#d', 0.5, 20], ['#d', 0.5, 100]);
      await user.press('PageDown', 'Home', 'End', 'ArrowDown');
    },
  },
  'a closed select, and a list box': {
    page: `<button>Start</button><select id=a>${OPTIONS}</select><select id=b multiple size=5>${OPTIONS}</select>`,
    events: ['form', 'focus'],
    shows: /picked 2.*picked 0,3.*picked 2,3,4/,
    routed: true,
    async run(user) {
      await user.click('button');
      await user.press('Tab', 'ArrowDown');
      await user.check(false);
      await user.press('End', 'Home', 'c', 'r');
      await user.click('#b option');
      await user.holding('Control', () => user.click('#b option:nth-child(4)'));
      await user.check(false);
      await user.drag('#b option:nth-child(3)', '#b option:nth-child(4)');
      await user.press('Shift+ArrowDown');
    },
  },
  'dialogs and popovers': {
    page: `<button id=open>Open</button><button id=pop popovertarget=menu>Menu</button>
      <div id=menu popover>Menu <button id=deeper popovertarget=sub>More</button></div><div id=sub popover style=top:150px>Sub</div>
      <dialog id=modal closedby=any><form method=dialog><button id=ok>OK</button></form></dialog>
      <script>document.getElementById('open').onclick = () => modal.showModal()</script>`,
    events: ['click', 'form'],
    shows: /sub: [^"]*:popover-open.*modal: [^"]*\[open\].*cancel modal/,
    routed: true,
    async run(user) {
      const steps = ['#pop', '#pop', '#pop', '#deeper', '#sub', ['#menu', 9, 9], '#deeper', 'Escape', [9, 300]];
      for (const step of [...steps, '#open', '#ok', '#open', [9, 300], '#open', 'Escape'] as any[]) {
        await (step === 'Escape' ? user.press(step) : user.click(step));
        await user.check(step === '#sub');
      }
    },
  },
  'links and submitting': {
    page: `<a id=link href=#end>End</a><form id=form onsubmit="return false"><input id=a><button id=send>Send</button><button id=undo type=reset>Reset</button></form><p id=end>`,
    events: FORM,
    shows: /change a.*submit form.*reset form.*#end/,
    routed: true,
    async run(user) {
      await user.click('#a');
      await user.type('x');
      await user.press('Enter');
      await user.click('#send');
      await user.click('#undo');
      await user.press('Shift+Tab', 'Shift+Tab', 'Shift+Tab', 'Enter');
    },
  },
  'Tab order': {
    page: `<input id=a value=text><button id=second tabindex=2>2</button><button id=first tabindex=1>1</button><button disabled>x</button>
      <button hidden>x</button><p inert><button>x</button></p><input type=radio name=r><input id=radio type=radio name=r checked>
      <span><template shadowrootmode=open><button id=shadowed>s</button><slot></slot></template><a id=slotted href=#>a</a></span>
      <p id=text>Plain text</p><span tabindex=-1>x</span><div id=list style="height:30px;overflow:auto"><p style=height:90px></div><button id=last>z</button>`,
    events: ['focus'],
    shows: /focusin second.*focusin a.*focusin radio.*focusin slotted.*focusin list.*focusin last/,
    routed: true,
    scriptless: true,
    async run(user) {
      await user.click('#first');
      await user.press('Tab', 'Tab');
      await user.check();
      await user.press('Tab', 'Tab', 'Tab', 'Tab', 'Tab', 'Shift+Tab');
      await user.click(['#text', 20, 0.5]);
      await user.press('Shift+Tab');
    },
  },
  'the focus ring follows the kind of input': {
    page: '<button id=a onclick=b.focus()>A</button> <button id=b>B</button>',
    events: FORM,
    shows: /b: [^"]*:focus-visible/,
    routed: true,
    async run(user) {
      await user.click('#a');
      await user.check();
      await user.press('x');
    },
  },
  'form-control-states': {
    page: '/test/pages/form-control-states.html',
    events: FORM,
    shows: /Live value!/,
    async run(user) {
      for (const place of ['#on', '#some', '[name=g]', '[type=checkbox]:disabled', 'button']) await user.click(place);
      await user.click(['#text', 200, 0.5]);
      await user.type('!');
      await user.drag(['#level', 40, 0.5], ['#level', 90, 0.5]);
      await user.press('Shift+Tab', 'ArrowUp');
    },
  },
  'adminlte-forms': {
    get page() {
      return corpusURL('adminlte-forms');
    },
    events: FORM,
    shows: /value a@b.c.*value pw.*:checked/,
    async run(user) {
      await user.click('#exampleInputEmail1');
      await user.type('a@b.c');
      await user.press('Tab');
      await user.type('pw');
      await user.move([250, 200]);
      await user.wheel(0, 250);
      await user.click('.checkbox input');
    },
  },
  'a React app': appGesture('react-app.page.tsx'),
  'a Vue app': appGesture('vue-app.page.ts'),
};
