/** The order of the rooms, which docs/architecture.md explains. `npm run lint` holds the imports to it. */

const BASICS = ['base', 'stream', 'bitmap', 'files', 'messages', 'backend'];
const BELOW_PLUGINS = [...BASICS, 'gpu', 'scene', 'view', 'input', 'xr', 'core'];

/** What each room of src/ may import, beside itself. */
const ROOMS = {
  base: [],
  stream: ['base'],
  gpu: ['base', 'stream'],
  bitmap: ['base', 'stream'],
  files: ['base'],
  messages: ['base'],
  backend: ['base', 'stream', 'files'],
  scene: [...BASICS, 'gpu'],
  view: [...BASICS, 'scene'],
  dom: BASICS,
  remote: [...BASICS, 'gpu'],
  input: [...BASICS, 'gpu', 'scene', 'view'],
  xr: [...BASICS, 'gpu', 'scene', 'view', 'input'],
  core: [...BELOW_PLUGINS, 'dom'],
  'index.ts': BELOW_PLUGINS,
  three: [...BELOW_PLUGINS, 'npm:three'],
  babylon: [...BELOW_PLUGINS, 'npm:@babylonjs/core'],
  react: [...BELOW_PLUGINS, 'three', 'npm:three', 'npm:react', 'npm:react-dom', 'npm:@react-three/fiber'],
};
const NATIVE_BRIDGE = [...BELOW_PLUGINS, 'remote', 'npm:koffi', 'npm:ws'];

/** In these folders a subfolder may import those before it. The folder's own files may import them all. */
const ORDERS = {
  'src/dom': ['geometry', 'realm', 'watch', 'host', 'css', 'raster', 'svg', 'read', 'paint', 'compose', 'interact'],
  'src/dom/interact': ['events', 'scroll', 'text', 'focus', 'controls', 'popups', 'keyboard', 'pointer'],
  'native-bridge': ['shim', 'sdk', 'page', 'network', 'ultralight', 'server', 'desktop'],
};

const pathOf = (name) => (name.startsWith('npm:') ? `node_modules/${name.slice(4)}/` : `^src/${name}(/|$)`);
const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

const orderRules = ([folder, order]) => [
  forbid('unlisted-room', { path: `^${folder}/(?!(${order.join('|')})/).+/` }, {}),
  ...order.map((room, i) =>
    forbid(
      'against-the-order',
      { path: `^${folder}/${room}/` },
      { path: `^${folder}/`, pathNot: `^${folder}/(${order.slice(0, i + 1).join('|')})/` },
    ),
  ),
];

export default {
  forbidden: [
    forbid('circle', {}, { circular: true }),
    forbid('unresolved', {}, { couldNotResolve: true }),
    forbid('unlisted-room', { path: '^src/', pathNot: Object.keys(ROOMS).map(pathOf) }, {}),
    ...Object.entries(ROOMS).map(([room, allowed]) =>
      forbid('against-the-order', { path: pathOf(room) }, { pathNot: [room, ...allowed].map(pathOf) }),
    ),
    forbid(
      'against-the-order',
      { path: '^native-bridge/' },
      { pathNot: ['^native-bridge/', ...NATIVE_BRIDGE.map(pathOf)], dependencyTypesNot: ['core'] },
    ),
    ...Object.entries(ORDERS).flatMap(orderRules),
  ],
  options: {
    // It sees type imports, and TypeScript 7 has no parser to lend. oxlint refuses the one form it misses, `import().Type`.
    parser: 'swc',
    doNotFollow: 'node_modules',
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'default'] },
  },
};
