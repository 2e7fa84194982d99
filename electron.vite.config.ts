import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'electron-vite';
import { assemblyPlugin } from './scripts/assembly-plugin.js';
import { hashPlugin } from './scripts/hash-plugin.js';
import { modelsPlugin } from './scripts/models/assemble.js';
import { noticesPlugin } from './scripts/notices.js';

/** Packages without a CommonJS build, which Node 18 cannot require. */
const BUNDLED = ['birpc', 'env-paths', 'open', 'p-limit'];
const output = { format: 'cjs', entryFileNames: '[name].cjs', chunkFileNames: '[name]-[hash].cjs' } as const;
/** Compiling the kernels and the interface is slow by nature, and no cause for a warning. */
const checks = { pluginTimings: false };

export default defineConfig({
  main: {
    plugins: [assemblyPlugin(), hashPlugin(), modelsPlugin(), noticesPlugin()],
    build: {
      target: 'node18',
      externalizeDeps: { exclude: BUNDLED },
      rolldownOptions: {
        input: {
          cli: 'src-main/hosts/cli/main.ts',
          electron: 'src-main/hosts/electron/main.ts',
          library: 'src-main/library.ts',
        },
        output,
        checks,
      },
    },
  },
  preload: {
    build: {
      target: 'node18',
      rolldownOptions: { input: { preload: 'src-main/hosts/electron/preload.ts' }, output },
    },
  },
  renderer: {
    root: 'src-renderer',
    plugins: [svelte(), noticesPlugin()],
    build: { target: 'chrome114', rolldownOptions: { input: 'src-renderer/index.html', checks } },
  },
});
