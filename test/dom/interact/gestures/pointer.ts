import type { Gesture } from '../user.js';

const BOXES = `<style>div{padding:20px;background:#cde}div div{background:#fc8}p{height:40px;user-select:none}</style>
<div id=outer><div id=inner><p id=leaf></p></div></div><p id=other></p>`;
const ALL = ['pointer', 'capture', 'mouse', 'click', 'focus'] as Gesture['events'];

export const pointerGestures: Record<string, Gesture> = {
  'moves, clicks of each button and modifiers': {
    page: BOXES,
    events: ALL,
    shows: /auxclick leaf.*contextmenu leaf/,
    scriptless: true,
    async run(user) {
      await user.move(['#outer', 5, 5]);
      await user.click('#leaf');
      await user.holding('Shift', () => user.click(['#inner', 5, 5]));
      await user.click('#leaf', { button: 'middle' });
      await user.move('#other');
      await user.move('#leaf');
      await user.down({ button: 'right' });
    },
  },
  'a double click, a chord, and a release on another element': {
    page: BOXES,
    events: ALL,
    shows: /dblclick leaf.*click BODY/,
    async run(user) {
      await user.click('#leaf', { clickCount: 2 });
      await user.drag(['#leaf', 20, 20], '#other', 1);
      await user.move(['#other', 9, 9]);
      await user.down();
      await user.down({ button: 'middle' });
      await user.up({ button: 'middle' });
      await user.up();
    },
  },
  'a drag keeps its moves and its release outside': {
    page: BOXES,
    events: ['stroke', 'click'],
    shows: /pointerup HTML clientX=600/,
    run: (user) => user.drag('#leaf', [600, 100], 1),
  },
  'pointer capture, and a cancelled pointerdown': {
    page: `${BOXES}<output></output><script>
      leaf.onpointerdown = (e) => { leaf.setPointerCapture(e.pointerId); document.querySelector('output').append(leaf.hasPointerCapture(e.pointerId)); };
      other.onpointerdown = (e) => e.preventDefault();</script>`,
    events: ALL,
    shows: /gotpointercapture leaf.*pointerup leaf.*lostpointercapture.*true/,
    async run(user) {
      await user.drag('#leaf', '#other');
      await user.drag(['#other', 9, 9], ['#other', 90, 9]);
    },
  },
  'an element that goes away under the pointer': {
    page: `${BOXES}<script>leaf.onclick = () => leaf.remove()</script>`,
    events: ['mouse', 'click'],
    shows: /click leaf.*mouseover/,
    run: (user) => user.click(['#leaf', 50, 5]),
  },
  'overlap-hit-targets': {
    page: '/test/pages/overlap-hit-targets.html',
    events: ['click'],
    shows: /over-cover, under-cover, under-ghost, under-ghost, over-clip, under-clip, over-round, under-round/,
    async run(user) {
      for (const name of ['cover', 'ghost', 'clip', 'round', 'turn', 'clear']) {
        await user.click(`#over-${name}`);
        await user.click([`#under-${name}`, 20, 20]);
      }
    },
  },
  'hover-active-checked': {
    page: '/test/pages/hover-active-checked.html',
    events: [...ALL, 'form'],
    shows:
      /hover: rgb\(224, 112, 0\).*active: rgb\(208, 32, 64\).*focus: rgb\(96, 32, 160\).*check: rgb\(10, 128, 96\)/,
    scriptless: true,
    async run(user) {
      await user.move('#hover');
      await user.check();
      await user.move('#active');
      await user.down();
      await user.check();
      await user.up();
      await user.click('button');
      await user.check();
      await user.click(['#check', 20, 20]);
    },
  },
  'hover in every kind of sheet and rule': {
    page: `<style>@import url("data:text/css,%23imported:hover{background:red}");
      p,x-a{display:block;height:24px;margin:4px;background:#ddd}
      @media (min-width:1px){@layer a{#layered:hover{background:red!important}}}
      #nested{&:hover{background:red}&:hover+p{background:blue}}
      .md\\:hover\\:x:hover{background:red} :where(.group):hover #deep{background:red} #not:not(:hover){background:green}
      body:has(#has:hover) #not{background:blue} x-a::part(piece):hover{background:red} #later:hover{background:red} #later#later{background:gold}</style>
      <p id=imported><p id=layered><p id=nested><p id=sibling><p id=escaped class=md:hover:x><p class=group><b id=deep>deep</b>
      <p id=not><p id=has><p id=later><p id=inserted></p><x-a id=host></x-a><script>
      const root = host.attachShadow({ mode: 'open' }), sheet = new CSSStyleSheet();
      root.innerHTML = '<style>:host(:hover){background:blue!important}</style><b id=shadowed>shadow</b> <b id=piece part=piece>part</b>';
      sheet.replaceSync('#shadowed:hover{background:red}');
      root.adoptedStyleSheets = [sheet];
      later.onmouseenter = () => document.styleSheets[0].insertRule('#inserted:hover{background:red}', 1);</script>`,
    events: ['mouse'],
    shows: /imported: rgb\(255, 0, 0.*inserted: rgb\(255, 0, 0.*shadowed: rgb\(255, 0, 0.*piece: rgb\(255, 0, 0/,
    async run(user) {
      for (const id of 'imported layered nested escaped deep not has later inserted shadowed piece'.split(' ')) {
        await user.move(`#${id}`);
        await user.check(id === 'nested');
      }
    },
  },
  "the page's queries see hover, and its observers see nothing": {
    page: `<style>#leaf:hover{background:red}</style>${BOXES}<output></output><script>
      let records = 0;
      new MutationObserver((all) => (records += all.length)).observe(outer, { attributes: true, subtree: true });
      leaf.onclick = () => { document.querySelector('output').value = [records, inner.matches(':hover'), other.matches(':hover'), document.querySelectorAll(':hover').length]; };</script>`,
    events: [],
    shows: /0,true,false,5/,
    run: (user) => user.click('#leaf'),
  },
  "the page's elements have the page's prototypes": {
    page: `<output></output><script>
new MutationObserver((records) => records.forEach((record) => [...record.addedNodes])).observe(document, { childList: true, subtree: true });
onclick = () => { document.querySelector('output').value = [...document.querySelectorAll('*')].every((e) => e instanceof Element); };
</script><p id=a>Text <b>more</b>`,
    events: [],
    shows: /OUTPUT: [^"]*true/,
    run: (user) => user.click('#a'),
  },
  'a nested frame': {
    page: `<iframe style="margin:30px;border:0;width:300px" srcdoc="<style>*{caret-color:#0000}button:hover{background:gold}</style><button id=go>Go</button><input id=field><div id=list style='height:60px;overflow:auto'><p style=height:400px></div>"></iframe>`,
    events: ['click', 'form', 'key', 'wheel'],
    shows: /go: rgb\(255, 215, 0.*value hi.*scroll 0,50/,
    routed: true,
    async run(user) {
      await user.click('#go');
      await user.check();
      await user.click('#field');
      await user.type('hi');
      await user.move('#list');
      await user.wheel(0, 50);
    },
  },
  'cancelled presses neither focus nor select': {
    page: `<input id=a onpointerdown="return false"><input id=b onmousedown="return false"><input id=c type=range onpointerdown="return false">
<p id=text onselectstart="return false">Some words here</p>`,
    events: ['mouse', 'click', 'focus', 'form'],
    shows: /click a.*mousedown b.*click c/,
    async run(user) {
      for (const place of ['#a', '#b', ['#c', 20, 0.5]] as any[]) await user.click(place);
      await user.drag(['#text', 5, 0.5], ['#text', 90, 0.5]);
    },
  },
  'disabled controls': {
    page: '<button id=off disabled><b id=text>Disabled</b></button><input id=field disabled value=text>',
    events: ALL,
    shows: /pointerdown text/,
    async run(user) {
      await user.click('#text');
      await user.click('#field');
    },
  },
  'drag and drop': {
    page: `<style>div{width:100px;height:60px;margin:10px;background:#cde}</style>
      <div id=item draggable=true>Sword</div><div id=wall></div><div id=slot></div><output></output><script>
      const say = (text) => document.querySelector('output').append(text + ' ');
      item.ondragstart = (e) => { e.dataTransfer.setData('text/plain', 'sword'); e.dataTransfer.effectAllowed = 'move'; };
      slot.ondragover = (e) => e.preventDefault();
      slot.ondrop = (e) => { e.preventDefault(); say(e.dataTransfer.getData('text/plain')); };
      item.ondragend = (e) => say(e.dataTransfer.dropEffect);</script>`,
    events: ['drag', 'click'],
    shows: /none sword move/,
    async run(user) {
      for (const target of ['#wall', '#slot']) {
        await user.move('#item');
        await user.down();
        await user.move(['#item', 70, 30]);
        await user.move(['#item', 75, 30]);
        await user.check(false);
        await user.move(target);
        await user.move([target, 55, 30]);
        await user.up();
      }
    },
  },
  'a tap': {
    page: `<style>button{margin:40px;padding:40px;border:0;background:#cde;-webkit-tap-highlight-color:#0000}button:hover{color:red}</style><button id=go>Go</button>`,
    events: [...ALL, 'touch'],
    shows: /touchend go.*click go/,
    scriptless: true,
    run: (user) => user.tap('#go'),
  },
  'two fingers at once': {
    page: `<style>p{height:100px;touch-action:none;background:#cde}</style><p id=a><p id=b>`,
    events: ['pointer', 'capture', 'click', 'touch'],
    shows: /touchstart b touches=2.*pointermove b/,
    async run(user) {
      await user.touch('Start', ['#a']);
      await user.touch('Start', ['#a', '#b']);
      await user.touch('Move', ['#a', [100, 60]]);
      await user.check(false);
      await user.touch('End');
    },
  },
};
