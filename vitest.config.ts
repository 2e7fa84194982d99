import { defineConfig } from 'vitest/config';
import { assemblyPlugin } from './scripts/assembly-plugin.js';
import { modulePathPlugin } from './scripts/bundle.js';

export default defineConfig({
  plugins: [assemblyPlugin(), modulePathPlugin()],
  test: { include: ['test/**/*.test.ts'], testTimeout: 120_000, hookTimeout: 120_000 },
});
