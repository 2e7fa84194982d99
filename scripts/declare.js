// Writes the library's type declarations to out/types.
import { rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import ts from 'typescript';

const SOURCE = resolve(import.meta.dirname, '../src-main');
const TYPES = resolve(import.meta.dirname, '../out/types');

const { config } = ts.readConfigFile(join(SOURCE, 'tsconfig.json'), ts.sys.readFile);
const program = ts.createProgram([join(SOURCE, 'library.ts'), join(SOURCE, 'wasm.d.ts')], {
  ...ts.convertCompilerOptionsFromJson(config.compilerOptions, SOURCE).options,
  noEmit: false,
  // `npm run typecheck` does that.
  noCheck: true,
  declaration: true,
  emitDeclarationOnly: true,
  stripInternal: true,
  rootDir: SOURCE,
  outDir: TYPES,
});
rmSync(TYPES, { recursive: true, force: true });
const { diagnostics } = program.emit();
for (const { file, messageText } of diagnostics) {
  console.error(`${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`);
  process.exitCode = 1;
}
// The library is CommonJS. Without this its declarations would be read as ES modules, like the package.
writeFileSync(join(TYPES, 'package.json'), '{ "type": "commonjs" }\n');
