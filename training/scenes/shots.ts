// Real footage of an object, and what a camera may do with it.
import { join } from 'node:path';
import type { ClipPaths } from '../../bench/davis';
import { pixelsIn } from '../../src-main/evidence/image/crop';
import { quantize } from '../../src-main/evidence/image/filters';
import { resample } from '../../src-main/evidence/image/resample';
import { shapeOf } from '../../src-main/evidence/image/shape';
import { clamp, frameBounds, regionOver } from '../../src-main/evidence/image/region';
import type { Frame } from '../../src-main/media/clip';
import { openClip } from '../../src-main/media/open-clip';
import { sharp } from '../../src-main/media/sharp';
import { memoised } from '../memoised';
import type { Dice } from './dice';

export interface Pose {
  readonly x: number;
  readonly y: number;
  /** The square root of the area. */
  readonly size: number;
}

export interface Still {
  readonly frame: Frame;
  /** 1 on the clip's objects, else 0. A photograph's neighbours have the next ids. */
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
    const total = weights.reduce((a, b) => a + b) || 1;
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

/** A frame with its ids, posed on its own. */
export function placed(frame: Frame, ids: Uint8Array): Still {
  const mask = { ...frame, channels: 1 as const, data: ids };
  const [{ pose, reach }] = posesOf([mask]);
  return { frame, mask, reach, pose: pose.size > 0 ? pose : { x: 0, y: 0, size: 1 } };
}

/** The clip is decoded on first use. */
export function sourceOf(paths: ClipPaths): Source {
  return memoised(async () => {
    const clip = await openClip(paths.frames);
    const masks = await Promise.all(clip.stems.map((stem) => readMask(join(paths.truth, `${stem}.png`))));
    const stills = [];
    for (const [t, pose] of posesOf(masks).entries())
      stills.push({ frame: await clip.read(t), mask: masks[t], ...pose });
    await clip.close();
    return stills;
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

/** The shot of a camera that rushes at the object until that fills the frame, stays a while, and draws back. */
export function rushing(shot: Shot, dice: Dice): Shot {
  const { frame: first, pose } = shot(0);
  const most = Math.log(clamp((first.height * dice.between(0.7, 1.6)) / pose.size, 1.5, 6));
  const [start, pace, stay] = [dice.between(1, 10), dice.scale(0.05, 0.25), dice.between(2, 12)];
  const aim = [0, 1].map(() => 0.25 * dice.normal());
  return memoised((t) => {
    const { frame, mask, pose: own } = shot(t);
    const step = Math.exp(
      -clamp(Math.min(pace * (t - start), 2 * most - pace * (t - start - stay)), 0, most),
    );
    if (step === 1) return shot(t);
    const corner = (centre: number, side: number): number =>
      clamp(centre - step * (centre + (1 - step) * (side / 2 - centre)), 0, side * (1 - step));
    const { width, height, channels } = frame;
    const [x, y] = [corner(own.x + aim[0] * own.size, width), corner(own.y + aim[1] * own.size, height)];
    const region = { x, y, stepX: step, stepY: step, width, height };
    const data = new Uint8Array(frame.data.length);
    resample(frame, region).forEach((plane, c) => {
      for (let i = 0; i < plane.length; i++) data[channels * i + c] = plane[i];
    });
    return placed({ ...frame, data }, quantize(resample(mask, region)[0], 1, 0));
  });
}
