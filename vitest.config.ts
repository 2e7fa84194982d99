import { defineConfig } from 'vitest/config';
import { assemblyPlugin } from './scripts/assembly-plugin.js';
import { modulePathPlugin } from './scripts/bundle.js';
import { hashPlugin } from './scripts/hash-plugin.js';

export default defineConfig({
  plugins: [assemblyPlugin(), hashPlugin(), modulePathPlugin()],
  test: { include: ['test/**/*.test.ts'], testTimeout: 120_000, hookTimeout: 120_000, maxWorkers: '100%' },
});
