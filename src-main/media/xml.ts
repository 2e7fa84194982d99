import sax from 'sax';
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
 * `lenient` reads on past faults of syntax, as is needed for what microscopes write.
 */
export function parseXml(path: string, text: string, { lenient = false } = {}): XmlElement {
  const refusal = (cause: string): InputError => new InputError(`${path}: its XML ${cause}.`);
  if (text.length > XML_LIMITS.characters)
    throw refusal(`is past the limit of ${XML_LIMITS.characters / 2 ** 20} MiB`);
  const document: XmlElement = { name: '', attributes: {}, children: [], text: '' };
  const open = [document];
  const parser = sax.parser(true, { strictEntities: true } as sax.SAXOptions);
  parser.onopentag = ({ name, attributes }: sax.Tag) => {
    if (open.length > XML_LIMITS.depth)
      throw refusal(`is nested past the limit of ${XML_LIMITS.depth} levels`);
    const element = { name: name.slice(name.indexOf(':') + 1), attributes, children: [], text: '' };
    open.at(-1)!.children.push(element);
    open.push(element);
  };
  parser.onclosetag = () => void open.pop();
  parser.ontext = parser.oncdata = (part) => void (open.at(-1)!.text += part);
  parser.onerror = ({ message }) => {
    if (lenient) return void parser.resume();
    throw refusal(`is cut short or not valid at line ${parser.line + 1} (${message.split('\n')[0]})`);
  };
  parser.write(lenient ? text.replace(/&(?!#?\w+;)/g, '&amp;') : text).close();
  if (document.children.length === 0 && !lenient) throw refusal('is empty');
  return document.children[0] ?? document;
}

/** The elements of this name, at any depth below `parent` but not inside one another. */
export const elementsIn = (parent: XmlElement, name: string): XmlElement[] =>
  parent.children.flatMap((child) => (child.name === name ? child : elementsIn(child, name)));

export const textIn = (parent: XmlElement, name: string): string | undefined =>
  parent.children.find((child) => child.name === name)?.text.trim();
