import { defineConfig } from 'vitest/config';
import { assemblyPlugin } from './scripts/assembly-plugin.js';
import { modulePathPlugin } from './scripts/bundle.js';

export default defineConfig({
  plugins: [assemblyPlugin(), modulePathPlugin()],
  // By default one core is left idle, which on a machine with two is half of it.
  test: { maxWorkers: '100%', include: ['test/**/*.test.ts'], testTimeout: 120_000, hookTimeout: 120_000 },
});
