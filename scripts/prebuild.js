/** Cross-compiles the Ultralight shim into prebuilt/, before the package is built and packed. */
import { fileURLToPath } from 'node:url';
import { runnerImport } from 'vite';

const { module } = await runnerImport(fileURLToPath(new URL('prebuilt-shims.ts', import.meta.url)), { configFile: false });
module.prebuild();
