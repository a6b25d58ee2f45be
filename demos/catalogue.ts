export type EngineName = 'three' | 'babylon';

export interface Entry {
  /** Its scene is `scenes/<name>.ts`, and its picture is `public/shots/<name>.webp`. */
  name: string;
  title: string;
  summary: string;
  /** What to try. */
  hint: string;
  /** The files of its source view, after the scene itself. */
  sources: string[];
  threeOnly?: boolean;
}

export const ENGINES: Record<EngineName, string> = { three: 'three.js', babylon: 'Babylon.js' };

const pages = (...names: string[]): string[] => names.map((name) => `pages/${name}.html`);

export const CATALOGUE: Entry[] = [
  {
    name: 'menu',
    title: 'Game menu',
    summary: 'One HTML file on a translucent panel, with hover, transitions and messages to the game.',
    hint: 'Pick a mission and a livery, then launch. Drag the sky to look around.',
    sources: pages('menu'),
  },
  {
    name: 'cockpit',
    title: 'Cockpit',
    summary: 'Views as the textures of lit, curved screens. Input goes through each mesh’s UVs.',
    hint: 'Drag the throttle, flip a switch, or choose a waypoint.',
    sources: pages('cockpit-flight', 'cockpit-radar', 'cockpit-systems'),
  },
  {
    name: 'hud',
    title: 'HUD and inventory',
    summary: 'A screen-space overlay with a live minimap, and an inventory with native drag and drop.',
    hint: 'Drag items between the slots. What you equip changes the HUD.',
    sources: pages('hud', 'inventory'),
  },
  {
    name: 'vr',
    title: 'VR room',
    summary: 'Rays, poke, grabbing and an in-scene keyboard. No headset? There is an emulated one.',
    hint: 'Enter with a headset or the emulator. The panels need no VR code.',
    sources: [...pages('notes', 'menu'), 'shell/emulator.ts'],
  },
  {
    name: 'dashboard',
    title: 'Live dashboard',
    summary: 'Canvas and SVG charts, a video and a scrolling log. Only what changes is repainted.',
    hint: 'Change the region, pause the feed, and watch the figures below.',
    sources: pages('dashboard'),
  },
  {
    name: 'settings',
    title: 'Settings form',
    summary: 'Every form control, with lists and pickers that open inside the texture.',
    hint: 'Type, Tab, drag and pick. The form drives the ship beside it.',
    sources: pages('settings'),
  },
  {
    name: 'wall',
    title: 'Fifty panels',
    summary: 'Fifty separate pages. A panel that does not change costs no drawing.',
    hint: 'Click a tile to boost it. Drag the sky to look along the wall.',
    sources: pages('tile'),
  },
  {
    name: 'playground',
    title: 'Playground',
    summary: 'Type HTML and see it on a mesh, beside what three’s HTMLMesh makes of it.',
    hint: 'Edit the HTML. Holopane is on the left, HTMLMesh on the right.',
    sources: [],
    threeOnly: true,
  },
  {
    name: 'live',
    title: 'Live textures',
    summary: 'Engine render targets as <img> elements, styled with CSS and never read back.',
    hint: 'Choose a camera, and put a CSS filter on it.',
    sources: pages('cameras'),
  },
  {
    name: 'messages',
    title: 'Messages and calls',
    summary: 'A shop that awaits functions of the game, gets its errors, and draws its binary data.',
    hint: 'Buy until the credits run out: the refusal is an exception of the game’s.',
    sources: pages('shop'),
  },
  {
    name: 'files',
    title: 'Virtual files',
    summary: 'A small site that lives in the bundle: links, style sheets, modules and fetch().',
    hint: 'Follow the links. None of these files is on the server.',
    sources: ['index.html', 'world.html', 'world.js', 'codex.css'].map((file) => `scenes/codex/${file}`),
  },
  {
    name: 'element',
    title: 'Host element',
    summary: 'Lend an element of your page to the scene, with its styles, state and listeners.',
    hint: 'Move the card between the page and the scene. It keeps its state.',
    sources: [],
  },
  {
    name: 'react',
    title: 'React',
    summary: '<HtmlPanel> in @react-three/fiber. Its children share state and context with the scene.',
    hint: 'Both panels and the meshes read one React context.',
    sources: [],
    threeOnly: true,
  },
  {
    name: 'ultralight',
    title: 'Ultralight',
    summary: 'The real Ultralight engine in a view server, with its draw stream replayed on your GPU.',
    hint: 'It needs a view server on your machine. The panel says how to start one.',
    sources: pages('connect', 'menu'),
  },
  {
    name: 'check',
    title: 'Device check',
    summary: 'Two minutes on your headset or phone: ray, pinch, poke, typing, scrolling and distance, with a report.',
    hint: 'Enter VR or press Start. The report stays on this device until you copy it.',
    sources: pages('check', 'check-pattern'),
  },
];

export const addressOf = (name: string, engine: string): string => `demo.html?name=${name}&engine=${engine}`;
