import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: { include: ['test/windows/*.wine.ts'], maxWorkers: 1, testTimeout: 300_000, hookTimeout: 1_800_000 },
});
