// Tells a folder's frames from the masks and other files that lie beside them.
import { basename, extname, resolve } from 'node:path';
import { isFilmName, isImageName } from '../formats';
import { groupBy, largestGroup } from '../group-by';
import { bareStem, hasMaskWord } from '../masks/tool-names';
import { stemOf } from '../natural-order';
import { inWords, unreadPictureNamed } from '../unread';

/** If this share of the files is named alike, the others stand out. */
const USUAL_SHARE = 0.75;

const patternOf = (path: string): string => stemOf(path).replace(/\d+/g, '0').toLowerCase();
const kindOf = (path: string): string => patternOf(path) + extname(path).toLowerCase();
const some = (paths: readonly string[]): string =>
  basename(paths[0]) + (paths.length > 1 ? ` and ${paths.length - 1} more` : '');

/** Beside other frames, such as proxies, DPX and OpenEXR count only where they fill gaps. */
export function imagesAmong(files: readonly string[]): string[] {
  const images = files.filter(isImageName);
  const plain = images.filter((path) => !isFilmName(path));
  const [stems, patterns] = [stemOf, patternOf].map((keyOf) => new Set(plain.map(keyOf)));
  const film = images.filter((path) => isFilmName(path) && !stems.has(stemOf(path)));
  const alone = film.length > plain.length && plain.filter((path) => !hasMaskWord(stemOf(path))).length <= 1;
  return [...plain, ...film.filter((path) => alone || patterns.has(patternOf(path)))];
}

/** Clauses on the pictures that are left out for their kind, unless a frame has their name, as a raw file's JPEG has. */
export function passedOver(files: readonly string[], frames: readonly string[]): string[] {
  const stems = new Set(frames.map(stemOf));
  const missed = files.filter((path) => !stems.has(stemOf(path)));
  const reasonOf = (path: string): string | undefined => {
    const kind = unreadPictureNamed(path);
    if (kind) return inWords(kind);
    return isFilmName(path) ? 'DPX or OpenEXR beside other frames. To open those, select them' : undefined;
  };
  return [...groupBy(missed.filter(reasonOf), reasonOf)].map(
    ([reason, paths]) =>
      `${some(paths)} ${paths.length > 1 ? 'are passed over. Each is' : 'is passed over. It is'} ${reason}`,
  );
}

/** `given` are files that were given as masks. They are frames too only if they are named like the frames. */
export function withoutMasks(
  paths: readonly string[],
  given: readonly string[],
  byName: boolean,
): { frames: string[]; warnings: string[] } {
  const excluded = new Set(given.map((path) => resolve(path)));
  const kinds = new Set(paths.filter((path) => !excluded.has(path)).map(kindOf));
  const rest = paths.filter((path) => kinds.size === 0 || kinds.has(kindOf(path)));
  const plain = new Set(rest.map(stemOf).filter((stem) => !hasMaskWord(stem)));
  const stems = new Set(rest.map(stemOf));
  const isNamedAfter = (stem: string): boolean => bareStem(stem) !== stem && stems.has(bareStem(stem));
  // Where most files have such a word, as in face_mask_01, it is part of the frames' own name.
  const isMask = (path: string): boolean =>
    byName && (isNamedAfter(stemOf(path)) || (hasMaskWord(stemOf(path)) && 2 * plain.size >= rest.length));
  const [masks, frames] = [rest.filter(isMask), rest.filter((path) => !isMask(path))];

  const warnings =
    masks.length > 0 ? [`files that are named like masks are not read as frames: ${some(masks)}`] : [];
  const usual = new Set(largestGroup(frames, patternOf));
  const odd = frames.filter((path) => !usual.has(path));
  if (odd.length > 0 && usual.size >= USUAL_SHARE * frames.length)
    warnings.push(`files that are named unlike the rest are read as frames too: ${some(odd)}`);
  return { frames, warnings };
}
