// The real clips that scenes are cut from.
import { join } from 'node:path';
import { clipsIn } from '../../bench/davis';
import { pixelsIn } from '../../src-main/evidence/image/crop';
import { shapeOf } from '../../src-main/evidence/image/shape';
import { clamp, frameBounds, regionOver } from '../../src-main/evidence/image/region';
import type { Frame } from '../../src-main/media/clip';
import { openClip } from '../../src-main/media/open-clip';
import { sharp } from '../../src-main/media/sharp';
import { memoised } from '../memoised';
import type { Dice } from './dice';

/** Every so many clips, one is kept out of fitting, to validate and to calibrate on. */
const HELD_OUT_EVERY = 7;

export interface Pose {
  readonly x: number;
  readonly y: number;
  /** The square root of the area. */
  readonly size: number;
}

export interface Still {
  readonly frame: Frame;
  /** 1 on the clip's objects, else 0. */
  readonly mask: Frame;
  /** Smoothed over time. */
  readonly pose: Pose;
  /** How far the mask extends from the pose, along either axis. */
  readonly reach: number;
}

/** A clip as a function of any time: it plays to and fro. */
export type Shot = (t: number) => Still;
export type Source = () => Promise<Still[]>;

/** Whatever is not black is the object. */
async function readMask(path: string): Promise<Frame> {
  const { data, info } = await sharp(path)
    .removeAlpha()
    .bandbool('or')
    .raw()
    .toBuffer({ resolveWithObject: true });
  const mask = new Uint8Array(info.width * info.height);
  for (let i = 0; i < mask.length; i++) mask[i] = data[i * info.channels] ? 1 : 0;
  return { width: info.width, height: info.height, channels: 1, data: mask };
}

function posesOf(masks: readonly Frame[]): Pick<Still, 'pose' | 'reach'>[] {
  const shapes = masks.map((mask) => shapeOf({ region: regionOver(frameBounds(mask), 1), data: mask.data }));
  return shapes.map((own, t) => {
    const weights = shapes.map((shape, other) => (shape ? Math.exp(-Math.abs(other - t) / 1.5) : 0));
    const total = weights.reduce((a, b) => a + b);
    const mean = (name: 'x' | 'y' | 'area'): number =>
      shapes.reduce((sum, shape, i) => sum + (weights[i] * (shape?.[name] ?? 0)) / total, 0);
    const [x, y] = [mean('x'), mean('y')];
    const { left = x, top = y, right = x, bottom = y } = own?.bounds ?? {};
    return {
      pose: { x, y, size: Math.sqrt(mean('area')) },
      reach: Math.max(x - left, y - top, right - x, bottom - y) + 2,
    };
  });
}

/** The folder's clips for fitting, or those held out. Each is decoded on first use. */
export function sourcesIn(folder: string, heldOut: boolean): Source[] {
  return clipsIn(folder)
    .filter((_, i) => (i % HELD_OUT_EVERY === 3) === heldOut)
    .map((paths) => {
      const load = async (): Promise<Still[]> => {
        const clip = await openClip(paths.frames);
        const masks = await Promise.all(clip.stems.map((stem) => readMask(join(paths.truth, `${stem}.png`))));
        const stills = [];
        for (const [t, pose] of posesOf(masks).entries())
          stills.push({ frame: await clip.read(t), mask: masks[t], ...pose });
        await clip.close();
        return stills;
      };
      let stills: Promise<Still[]> | undefined;
      return () => (stills ??= load());
    });
}

export async function shotFrom(source: Source, dice: Dice): Promise<Shot> {
  const stills = await source();
  const period = Math.max(1, 2 * stills.length - 2);
  const [start, pace] = [dice.below(period), dice.chance(0.08) ? 2 : 1];
  return (t) => {
    const phase = (start + pace * t) % period;
    return stills[Math.min(phase, period - phase)];
  };
}

/** The shot as a camera sees it that stands closer and follows the object, which may not all fit in. */
export function framedTightly(shot: Shot, dice: Dice): Shot {
  const { frame: first, pose } = shot(0);
  const [width, height] = [first.width, first.height].map((side) =>
    Math.round(clamp(pose.size * dice.scale(1.3, 4), Math.min(side, 96), side)),
  );
  const [across, down] = [dice.wave(25), dice.wave(25)];
  return memoised((t) => {
    const still = shot(t);
    const { x, y } = still.pose;
    const left = Math.round(clamp(x + width * (0.35 * across(t) - 0.5), 0, first.width - width));
    const top = Math.round(clamp(y + height * (0.35 * down(t) - 0.5), 0, first.height - height));
    const cut = (source: Frame): Frame =>
      pixelsIn(source, { left, top, right: left + width, bottom: top + height });
    return {
      ...still,
      frame: cut(still.frame),
      mask: cut(still.mask),
      pose: { ...still.pose, x: x - left, y: y - top },
    };
  });
}
