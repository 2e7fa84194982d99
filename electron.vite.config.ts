import { defineConfig } from 'electron-vite';
import { assemblyPlugin } from './scripts/assembly-plugin.js';

export default defineConfig({
  main: {
    plugins: [assemblyPlugin()],
    build: {
      target: 'node18',
      rolldownOptions: {
        input: { cli: 'src-main/hosts/cli/main.ts' },
        output: { format: 'cjs', entryFileNames: '[name].cjs', chunkFileNames: '[name]-[hash].cjs' },
      },
    },
  },
});
