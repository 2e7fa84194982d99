import { InputError } from '../input-error';

/** In the order in which they are offered. `entry` is the file or folder that a format adds to the output. */
export const EXPORT_FORMATS = [
  {
    name: 'masks',
    title: 'Masks',
    description: 'An indexed PNG a frame whose values are object ids, as in DAVIS',
    group: 'Images',
    entry: 'masks',
  },
  {
    name: 'probability',
    title: 'Probability maps',
    description: 'A 16-bit PNG for each object and frame: the posterior mean',
    group: 'Images',
    entry: 'probability',
  },
  {
    name: 'interval',
    title: 'Interval maps',
    description: 'A 16-bit PNG for each object and frame: the width of the credible interval',
    group: 'Images',
    entry: 'interval',
  },
] as const;

export type ExportFormat = (typeof EXPORT_FORMATS)[number];
export type FormatName = ExportFormat['name'];

export const DEFAULT_FORMATS: readonly FormatName[] = ['masks', 'probability', 'interval'];

/** The formats of these names, each once. Throws an `InputError` for an unknown name or an empty list. */
export function formatsNamed(names: readonly string[]): ExportFormat[] {
  const known: string[] = EXPORT_FORMATS.map(({ name }) => name);
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined || names.length === 0) {
    const fault =
      unknown === undefined ? 'No export format was chosen' : `"${unknown}" is not an export format`;
    throw new InputError(`${fault}. Choose from ${known.join(', ')}.`);
  }
  return EXPORT_FORMATS.filter(({ name }) => names.includes(name));
}
