import type { Gesture } from '../user.js';

const STRIPES = 'background:repeating-linear-gradient(45deg,#cde 0 30px,#fc8 0 60px)';
const scroller = (id: string, style = '', content = '') =>
  `<div id=${id} style="width:200px;height:150px;overflow:auto;${style}"><div style="width:500px;height:600px;${STRIPES}">${content}</div></div>`;

export const scrollGestures: Record<string, Gesture> = {
  'the wheel on both axes, with chaining': {
    page: `${scroller('inner')}${scroller('contained', 'overscroll-behavior:contain')}<p style=height:900px>`,
    events: ['wheel'],
    shows: /inner: [^"]*scroll 30,465.*HTML: [^"]*scroll 0,20/,
    scriptless: true,
    async run(user) {
      await user.move('#contained');
      await user.wheel(0, 900);
      await user.move(['#contained', 20, 20]);
      await user.wheel(0, 50);
      await user.move('#inner');
      await user.wheel(30, 0);
      await user.move(['#inner', 20, 40]);
      await user.wheel(0, 900);
      // The browser keeps to one scroller until the mouse has moved.
      await user.move(['#inner', 90, 90]);
      await user.wheel(0, 20);
    },
  },
  'a cancelled wheel, and hidden overflow': {
    page: `${scroller('a')}${scroller('b', 'overflow:hidden')}<script>a.onwheel = (e) => e.preventDefault()</script>`,
    events: ['wheel'],
    shows: /wheel/,
    async run(user) {
      for (const place of ['#a', '#b']) {
        await user.move(place);
        await user.wheel(0, 50);
      }
    },
  },
  'scrollbars: thumb, track and buttons': {
    page: `${scroller('a', 'border:3px solid')}<p style=height:900px>`,
    events: ['click'],
    shows: /a: [^"]*scroll 40,.*HTML: [^"]*scroll 0,/,
    scriptless: true,
    async run(user) {
      await user.drag(['#a', -10, 30], ['#a', -30, 60]);
      await user.check();
      await user.click(['#a', -10, 115]);
      await user.check(false);
      await user.click(['#a', -25, -10]);
      await user.check(false);
      await user.drag([505, 40], [505, 70]);
    },
  },
  'styled and right-to-left scrollbars': {
    page: `<style>#a::-webkit-scrollbar{width:10px;height:10px;background:#eee}#a::-webkit-scrollbar-thumb{background:#555}</style>
      ${scroller('a')}${scroller('b', 'direction:rtl')}`,
    events: ['click'],
    shows: /a: [^"]*scroll 0,\d+.*b: [^"]*scroll -\d+,\d+/,
    async run(user) {
      await user.drag(['#a', -5, 10], ['#a', -5, 50]);
      await user.drag(['#b', 7, 25], ['#b', 7, 55]);
      await user.drag(['#b', -30, -7], ['#b', -70, -7]);
    },
  },
  'scroll keys': {
    page: `${scroller('a')}<p style=height:900px>`,
    events: ['key'],
    shows: /scroll 40,40.*scroll 40,465.*HTML: [^"]*scroll 0,40/,
    routed: true,
    async run(user) {
      await user.click('#a');
      for (const key of ['ArrowDown', 'ArrowRight', 'PageDown', ' ', 'Shift+ ', 'Home', 'End', 'ArrowDown']) {
        await user.press(key);
        await user.check(false);
      }
    },
  },
  "the page's smooth scrolling": {
    page: `<style>#b{scroll-behavior:smooth}</style><button id=go>Go</button> <a href=#far>Far</a>${scroller('a')}
      ${scroller('b', '', '<p id=far style="position:relative;top:300px;margin:0;width:50px">far')}
      <script>go.onclick = () => { a.scrollTo({ top: 200, behavior: 'smooth' }); b.scrollLeft = 20; }</script>`,
    events: ['click'],
    shows: /a: [^"]*scroll 0,200.*#far/,
    async run(user) {
      await user.click('#go');
      await user.check(false);
      await user.click('a');
    },
  },
  'a finger pans, and the pointer is cancelled': {
    page: scroller('a', 'height:300px', '<button id=go style="width:150px;height:280px">Go</button>'),
    events: ['click', 'touch', 'capture'],
    shows: /a: [^"]*scroll 0,85/,
    async run(user) {
      const now = Date.now() / 1000;
      await user.touch('Start', [[80, 250]], now);
      for (const step of [1, 2]) {
        await user.touch('Move', [[80, 250 - 50 * step]], now + step);
        await user.check(false);
      }
      await user.touch('End', [], now + 3);
    },
  },
  'resizing a textarea': {
    page: '<textarea id=a style="width:150px;height:60px;caret-color:#0000"></textarea>',
    events: ['form'],
    shows: /190px 90px/,
    run: (user) => user.drag(['#a', -5, -5], ['#a', 191, 91]),
  },
};
