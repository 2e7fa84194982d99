// The files that a TIFF's planes lie in. Only an OME-TIFF can have more than its own.
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import type { Remarks } from '../choices';
import { naming } from '../faults';
import type { ImageOptions } from '../stills/image-file';
import { descriptionOf, type Series } from './descriptions';
import { scalar } from './directories';
import { isOme, metadataFileOf, omeFiles, omeSeries, parseOme } from './ome';
import { surveyTiff, type Survey } from './survey';

export interface FileSet extends Remarks {
  readonly files: readonly Survey[];
  /** Their pages are numbered through `files`. */
  readonly series: readonly Series[];
}

export async function fileSetOf(opened: Survey, options: ImageOptions): Promise<FileSet> {
  const { path, first } = opened;
  const description = descriptionOf(first);
  if (!isOme(description)) return { files: [opened], series: opened.series };
  const samples = scalar(first, 'samples', 1);
  let xml = parseOme(path, description);
  if (!options.wholeSet || options.legacy || options.axes)
    return { files: [opened], series: omeSeries(xml, path, [opened], samples) };

  const warnings: string[] = [];
  const beside = (name: string): string => join(dirname(path), name);
  const surveyOf = (other: string): Promise<Survey> =>
    naming(other, () => surveyTiff(other, options), options.signal);
  const holder = metadataFileOf(xml);
  if (holder && !existsSync(beside(holder))) warnings.push(`its metadata is in ${holder}, which is missing`);
  else if (holder) {
    const text = /\.tiff?$/i.test(holder)
      ? descriptionOf((await surveyOf(beside(holder))).first)
      : await naming(beside(holder), () => readFile(beside(holder), 'utf8'));
    xml = parseOme(beside(holder), text);
  }

  const [files, missing]: [Survey[], string[]] = [[], []];
  for (const name of omeFiles(xml, path)) {
    if (name === basename(path)) files.push(opened);
    else if (existsSync(beside(name))) files.push(await surveyOf(beside(name)));
    else missing.push(name);
  }
  if (files.length > 1)
    warnings.push(
      `it is one of ${files.length} files that are read together. --axes T reads its own planes alone`,
    );
  if (missing.length > 0)
    warnings.push(
      `its set lacks ${missing[0]}${missing.length > 1 ? ` and ${missing.length - 1} more` : ''}`,
    );
  return { files, series: omeSeries(xml, path, files, samples), warnings };
}
