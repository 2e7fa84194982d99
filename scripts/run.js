// Runs a TypeScript file that imports the product's source: node scripts/run.js FILE [ARGUMENTS]
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { bundle } from './bundle.js';

const [entry] = process.argv.splice(2, 1);
await import(pathToFileURL(await bundle(resolve(entry))).href);
