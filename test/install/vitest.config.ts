import { defineConfig } from 'vitest/config';
import unit from '../../vitest.config.ts';

// Apart from `npm test`, since these install from the registry and take minutes.
export default defineConfig({
  plugins: unit.plugins,
  test: { maxWorkers: 2, include: ['test/install/*.check.ts'], testTimeout: 480_000, hookTimeout: 480_000 },
});
