import { createRequire } from 'node:module';
import type * as Htmlparser from 'htmlparser2';
import { InputError } from '../input-error';

export const XML_LIMITS = { characters: 256 * 2 ** 20, depth: 64 };

export interface XmlElement {
  /** Without a namespace's prefix. */
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: XmlElement[];
  text: string;
}

/**
 * A document's root. Entities that it declares are not expanded, and nothing that it points to is opened.
 * Slips of syntax are forgiven, as microscopes need. With `partial`, so is an end that is missing.
 */
export function parseXml(path: string, text: string, { partial = false } = {}): XmlElement {
  const refusal = (cause: string): InputError => new InputError(`${path}: its XML ${cause}.`);
  if (text.length > XML_LIMITS.characters)
    throw refusal(`is past the limit of ${XML_LIMITS.characters / 2 ** 20} MiB`);
  const document: XmlElement = { name: '', attributes: {}, children: [], text: '' };
  const open = [document];
  // Few jobs need it, and it is slow to load.
  const { Parser }: typeof Htmlparser = createRequire(import.meta.url)('htmlparser2');
  const parser = new Parser(
    {
      onopentag(name, attributes) {
        if (open.length > XML_LIMITS.depth)
          throw refusal(`is nested past the limit of ${XML_LIMITS.depth} levels`);
        const element = { name: name.slice(name.indexOf(':') + 1), attributes, children: [], text: '' };
        open.at(-1)!.children.push(element);
        open.push(element);
      },
      onclosetag: () => void open.pop(),
      ontext: (part) => void (open.at(-1)!.text += part),
    },
    { xmlMode: true },
  );
  parser.write(text);
  if (!partial && (open.length > 1 || document.children.length === 0))
    throw refusal('is missing or cut short');
  parser.end();
  return document.children[0] ?? document;
}

/** The elements of this name, at any depth below `parent` but not inside one another. */
export const elementsIn = (parent: XmlElement, name: string): XmlElement[] =>
  parent.children.flatMap((child) => (child.name === name ? child : elementsIn(child, name)));

export const textIn = (parent: XmlElement, name: string): string | undefined =>
  parent.children.find((child) => child.name === name)?.text.trim();
