import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Marks } from '../src-main/marks/planes';
import { InputError } from '../src-main/input-error';
import type { Clip } from '../src-main/media/clip';
import { readMarks } from '../src-main/media/marks-files';
import { openClip } from '../src-main/media/open-clip';

export interface ClipPaths {
  readonly name: string;
  readonly frames: string;
  readonly truth: string;
  readonly strokes: string | null;
}

export const foldersIn = (path: string): string[] =>
  readdirSync(path)
    .filter((name) => statSync(join(path, name)).isDirectory())
    .sort();

/** The clips of CLIP/{frames,truth,strokes}, or of DAVIS's own JPEGImages/480p/CLIP and Annotations/480p/CLIP. */
export function clipsIn(folder: string): ClipPaths[] {
  const official = join(folder, 'JPEGImages', '480p');
  const clips = existsSync(official)
    ? foldersIn(official).map((name) => ({
        name,
        frames: join(official, name),
        truth: join(folder, 'Annotations', '480p', name),
        strokes: null,
      }))
    : (existsSync(join(folder, 'frames')) ? ['.'] : foldersIn(folder)).map((name) => {
        const [frames, truth, strokes] = ['frames', 'truth', 'strokes'].map((part) =>
          join(folder, name, part),
        );
        return { name, frames, truth, strokes: existsSync(strokes) ? strokes : null };
      });
  const complete = clips.filter(({ frames, truth }) => existsSync(frames) && existsSync(truth));
  if (complete.length === 0) throw new InputError(`${folder}: no clip here has both frames and true masks.`);
  return complete;
}

export interface LabelledClip {
  readonly clip: Clip;
  /** The true ids of each frame. */
  readonly truth: readonly Uint8Array[];
  /** The true masks of some frames, as key masks. */
  keysAt(...frames: number[]): Marks;
}

export async function openLabelled({ frames, truth: folder }: ClipPaths): Promise<LabelledClip> {
  const clip = await openClip(frames);
  const masks = await readMarks(clip, { masks: folder });
  const truth = clip.stems.map((stem, frame) => {
    const mask = masks.get(frame)?.mask;
    if (!mask) throw new InputError(`${folder}: there is no true mask for frame ${stem}.`);
    if (!(mask instanceof Uint8Array)) throw new InputError(`${folder}: it has more than 254 objects.`);
    return mask;
  });
  return { clip, truth, keysAt: (...at) => new Map(at.map((frame) => [frame, { mask: truth[frame] }])) };
}
