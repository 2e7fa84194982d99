// An ESLint rule: a folder of src-main imports only from those below it, and the interface only from `engine.ts`.
import { existsSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';

const ROOT = resolve(import.meta.dirname, '..');

/** From the top down. Those in one row do not import each other. The other files in src-main lie below them all. */
const FLOORS = [
  ['hosts', 'library'],
  ['session', 'pipeline'],
  ['project'],
  ['examples'],
  ['export'],
  ['segment'],
  ['culture'],
  ['evidence', 'matte'],
  ['networks'],
  ['media', 'predict'],
  ['sampler'],
  ['graph'],
  ['kernels'],
  ['marks'],
];

/** All that the interface takes from src-main beside types: these files run in a page. */
const FOR_PAGES = [
  'culture/lineage',
  'hosts/client',
  'hosts/browser/codec',
  'marks/contours',
  'marks/id-plane',
  'marks/planes',
  'matte/finish-limits',
  'marks/polygon',
  'project/rasterise',
  'segment/planes',
  'session/packed-maps',
  'geometry',
];

const partsOf = (path) =>
  relative(ROOT, path)
    .replace(/(\.svelte)?\.ts$/, '')
    .split(sep);

function floorOf([, name, ...inside]) {
  const floor = FLOORS.findIndex((row) => row.includes(name));
  return floor < 0 && inside.length === 0 ? FLOORS.length : floor;
}

function faultOf(from, to, { specifier, typesOnly }) {
  if (from[0] === 'src-renderer') {
    const isView = specifier.endsWith('.svelte') && !existsSync(`${resolve(ROOT, ...to)}.ts`);
    if (from[1] === 'state' && isView) return 'The state imports none of its views.';
    const file = to.slice(1).join('/');
    if (to[0] !== 'src-main' || FOR_PAGES.includes(file) || (typesOnly && file === 'session/contract'))
      return;
    return `The interface imports the contract and pure helpers, and ${file} is neither.`;
  }
  const runsInPage = (parts) => FOR_PAGES.includes(parts.slice(1).join('/'));
  if (runsInPage(from) && !typesOnly && !runsInPage(to))
    return 'This file runs in a page, and that one may not.';
  if (to[0] === 'src-renderer') return 'src-main does not import the interface.';
  if (to[0] !== 'src-main' || from[1] === to[1]) return;
  const [own, other] = [floorOf(from), floorOf(to)];
  if (own < 0 || other < 0)
    return `Give ${own < 0 ? from[1] : to[1]} its place in scripts/one-way-imports.js.`;
  if (other <= own && other < FLOORS.length)
    return `${from[1]} may not import ${to[1]}, which is not below it.`;
}

export const oneWayImports = {
  create(context) {
    const { filename } = context;
    const check = ({ source, importKind, exportKind }) => {
      const specifier = source?.value;
      if (typeof specifier !== 'string' || !specifier.startsWith('.')) return;
      const to = partsOf(resolve(dirname(filename), specifier.replace(/\?.*/, '')));
      const message = faultOf(partsOf(filename), to, {
        specifier,
        typesOnly: (importKind ?? exportKind) === 'type',
      });
      if (message) context.report({ node: source, message });
    };
    return { 'ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration': check };
  },
};
