/**
 * `vite build` makes the package. `vite` serves the gallery, and `vite build --mode demos` makes its static site, which
 * `vite preview --mode lan` serves to the local network.
 */
import { fileURLToPath } from 'node:url';
import basicSsl from '@vitejs/plugin-basic-ssl';
import { defineConfig, type UserConfig } from 'vite';
import { minifyShaders } from './scripts/minify-shaders.js';
import { packShims } from './scripts/prebuilt-shims.js';

const inRoot = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

const ENTRIES = {
  index: inRoot('src/index.ts'),
  three: inRoot('src/three/index.ts'),
  babylon: inRoot('src/babylon/index.ts'),
  react: inRoot('src/react/index.ts'),
  remote: inRoot('src/remote/index.ts'),
  ultralight: inRoot('native-bridge/index.ts'),
  desktop: inRoot('native-bridge/desktop/index.ts'),
  cli: inRoot('native-bridge/cli.ts'),
};

/** One build for browsers and Node, so that all entries share one `HolopaneError` and one `Bitmap`. */
function library(): UserConfig {
  return {
    // `npm pack` builds, and scripts read what it prints.
    logLevel: 'warn',
    plugins: [minifyShaders(), packShims()],
    build: {
      // Some functions reach pages as their own source text, so no syntax may be lowered to a helper.
      target: 'es2022',
      minify: false,
      reportCompressedSize: false,
      lib: { entry: ENTRIES, formats: ['es'] },
      rolldownOptions: {
        external: (id) => /^(node:|@|[\w-]+(\/|$))/.test(id),
        output: { chunkFileNames: 'chunks/[name]-[hash].js', comments: { jsdoc: false } },
      },
    },
  };
}

/** WebXR needs HTTPS anywhere but on loopback, so for the network there is a self-signed certificate. */
function gallery(isForNetwork: boolean): UserConfig {
  return {
    root: inRoot('demos'),
    base: './',
    appType: 'mpa',
    plugins: [minifyShaders(), isForNetwork && basicSsl({ name: 'holopane', certDir: inRoot('.cache/certificate') })],
    // The demos import the package by its name, as a user does.
    resolve: {
      alias: Object.entries(ENTRIES).map(([name, replacement]) => ({
        find: name === 'index' ? /^holopane$/ : `holopane/${name}`,
        replacement,
      })),
    },
    server: { host: '127.0.0.1' },
    preview: { host: isForNetwork || '127.0.0.1' },
    build: {
      target: 'es2022',
      outDir: inRoot('site'),
      emptyOutDir: true,
      reportCompressedSize: false,
      chunkSizeWarningLimit: 6000,
      rolldownOptions: { input: [inRoot('demos/index.html'), inRoot('demos/demo.html')] },
    },
  };
}

export default defineConfig(({ command, mode, isPreview }) =>
  command === 'serve' || mode === 'demos' ? gallery(!!isPreview && mode === 'lan') : library(),
);
