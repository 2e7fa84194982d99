// The kinds of scene that the networks learn from.
import type { Size } from '../../src-main/evidence/image/region';
import { hash } from '../../src-main/examples/texture';
import { PHOTO_SETS, type PhotoSet } from '../split';
import { animated } from './animate';
import { cells } from './cells';
import type { Dice } from './dice';
import { dye } from './dye';
import { film, type Scene } from './film';
import {
  bandForm,
  blobForm,
  cutOut,
  figure,
  footage,
  ground,
  lighting,
  mottled,
  photographed,
  smear,
} from './layers';
import type { Layer, Look, Path, Role, Texture, Tint } from './layers';
import type { Library } from './library';
import { monolayer } from './monolayer';
import { parts } from './parts';
import { photoFrom } from './photos';
import { circling, passing, riding, roaming, sweeping, turning, type Course } from './paths';
import { shadow } from './shadow';
import { framedTightly, rushing, shotFrom, type Shot } from './shots';
import { ropes, twigs } from './strands';

/** A scene in the making. */
interface Stage {
  readonly dice: Dice;
  readonly size: Size;
  readonly count: number;
  /** Whether only a frame or two will be rendered. */
  readonly still: boolean;
  anyShot(): Promise<Shot>;
}

function depth(dice: Dice, behindChance: number): Role['behind'] {
  const behind = dice.chance(behindChance);
  return () => behind;
}

const anyColour = (dice: Dice): number[] => [0, 1, 2].map(() => dice.between(20, 240));

async function scenery({ dice, anyShot }: Stage, onObject = false): Promise<Texture> {
  const { frame, pose } = (await anyShot())(0);
  const anywhere = { ...pose, x: dice.below(frame.width), y: dice.below(frame.height) };
  return photographed(frame, onObject ? pose : anywhere, dice.scale(0.5, 1.3));
}

const paint = (dice: Dice, flat: boolean, colour = anyColour(dice)): Texture =>
  mottled(colour, flat ? 0 : dice.between(0.1, 0.9), dice.scale(2, 14), dice.word());

/** Now and then a thing changes colour, by a factor of up to e to the `most`. */
function tintOf(dice: Dice, most: number): Tint {
  const [depth, waves] = [dice.chance(0.35) ? dice.between(0, most) : 0, [0, 1, 2].map(() => dice.wave(16))];
  return (t) => waves.map((wave) => Math.exp(depth * wave(t)));
}

/** From one colour to another within so many frames, after which only texture and motion tell the thing. */
const fading =
  (from: readonly number[], to: readonly number[], frames: number): Tint =>
  (t) =>
    from.map((level, c) => 1 + Math.min(1, t / frames) * (to[c] / level - 1));

function lookOf(dice: Dice, texture: Texture, plain = false): Look {
  const [angle, spin] = [dice.between(0, 7), dice.chance(0.5) ? 0.04 * dice.normal() : 0];
  const form = plain
    ? blobForm(dice, 0, 0, dice.chance(0.3) ? 3 + dice.below(3) : 0)
    : blobForm(dice, dice.between(0, 0.6), dice.chance(0.5) ? dice.below(5) : 0);
  return {
    form,
    texture,
    turn: (t) => angle + spin * t,
    softness: dice.scale(0.7, 2.5),
    tint: tintOf(dice, 1.1),
  };
}

/** Another object: the host's twin, a stranger, or a blob of photograph. */
async function guest(stage: Stage, twin: Shot, twinChance: number, path: Path, role: Role): Promise<Layer> {
  const { dice } = stage;
  const lag = dice.below(60);
  if (dice.chance(twinChance))
    return cutOut((t) => twin(t + lag), path, dice.chance(0.6), tintOf(dice, 0.15), role);
  if (dice.chance(0.7)) return cutOut(await stage.anyShot(), path, dice.chance(0.5), tintOf(dice, 0.5), role);
  return figure(lookOf(dice, await scenery(stage, dice.chance(0.5))), path, role);
}

/** A wall, a post, a fence or a lump of scenery that passes in front of the host. */
async function occluder(stage: Stage, host: Course, texture: Texture): Promise<Layer> {
  const { dice, count } = stage;
  const middle = Math.round(count * dice.between(0.3, 0.6));
  const tilt = dice.chance(0.5) ? 0 : 0.25 * dice.normal();
  const [form, size] = dice.weighted([
    [4, [bandForm(), dice.between(1.3, 3)]],
    [3, [bandForm(), dice.scale(0.08, 0.9)]],
    [1, [bandForm(dice.between(7, 25)), dice.scale(0.03, 0.15)]],
    [2, [blobForm(dice, 0.7, dice.below(6)), dice.between(0.5, 1.8)]],
  ] as const);
  const path = sweeping(host, size * host(middle).size, middle, dice);
  return figure({ form, texture, turn: () => tilt, softness: dice.scale(0.7, 3) }, path, { id: 0 });
}

/** A cut to another shot and back, or a few frames of black, of noise, or with a flat patch over the host. */
async function interruption(stage: Stage, host: Course): Promise<Layer> {
  const { dice, count } = stage;
  const first = 3 + dice.below(count / 2);
  if (dice.chance(0.55)) {
    const [other, length] = [footage(await stage.anyShot(), false), 2 + dice.below(7)];
    return (canvas, t) => void (t >= first && t < first + length && other(canvas, t));
  }
  const [every, level] = [5 + dice.below(8), dice.between(0, 255)];
  const look = {
    form: blobForm(dice, 0, 0, 4),
    texture: mottled([level, level, level], 0, 1, 0),
    turn: () => 0,
    softness: 0.5,
  };
  const patch = figure(look, (t) => ({ ...host(t), size: 2.8 * host(t).size }), { id: 0 });
  return (canvas, t) => {
    if (t < first || (t - first) % every) return;
    const kind = hash(t, first, every);
    if (kind < 0.6) return patch(canvas, t);
    canvas.ids.fill(0);
    for (let i = 0; i < canvas.data.length; i++) canvas.data[i] = kind < 0.8 ? 0 : 255 * hash(i, t, 0);
  };
}

/** Real footage, as it is or with company. */
async function filmed(
  stage: Stage,
  shot: Shot,
  twin: Shot,
  company: 'none' | 'crossing' | 'riders' | 'hiding' | 'guests' | 'parts',
): Promise<Layer[]> {
  const { dice, size, count } = stage;
  const zoom = size.width / shot(0).frame.width;
  let host: Course = (t) => {
    const { pose } = shot(t);
    return { x: zoom * pose.x, y: zoom * pose.y, size: zoom * pose.size };
  };
  const layers = [footage(shot, company !== 'guests')];
  const add = async (twinChance: number, path: Path, role: Role): Promise<number> =>
    layers.push(await guest(stage, twin, twinChance, path, role));
  if (company === 'guests') {
    const extent = size.height * dice.scale(0.03, 0.4);
    host = roaming(size, extent, dice.scale(1, 18), dice);
    await add(0.1, host, { id: 1 });
  }
  if (stage.still && dice.chance(0.5)) layers.push(dye(host, dice));
  if (company === 'parts') layers.push(parts(host, dice.chance(0.7) ? 2 : 3, dice));
  else if (dice.chance(0.25))
    layers.push(figure(lookOf(dice, await scenery(stage, true)), turning(host, dice), { id: 1, skin: true }));
  if (dice.chance(0.25)) layers.push(shadow(dice));
  if (company === 'crossing' || (company === 'guests' && dice.chance(0.3)))
    await add(0.55, passing(host, count, dice), { id: dice.chance(0.85) ? 2 : 0, behind: depth(dice, 0.55) });
  if (company === 'riders') {
    for (let id = 2, last = 2 + dice.below(2); id <= last; id++) {
      const { path, behind } = dice.chance(0.4)
        ? circling(host, dice)
        : { path: riding(host, dice), behind: depth(dice, 0.25) };
      await add(0.25, path, { id: dice.chance(0.75) ? id : 1, behind });
    }
  }
  if ((company === 'riders' || company === 'parts') && dice.chance(0.3))
    await add(0.6, passing(host, count, dice), { id: 4, behind: depth(dice, 0.5) });
  if (company !== 'parts' && dice.chance(0.15)) layers.push(ropes(host, dice));
  if (dice.chance(0.12)) layers.push(twigs(host, dice.below(count), dice));
  if (dice.chance(0.15)) {
    const [middle, pace, gain] = [
      dice.below(count),
      dice.sign() * dice.scale(0.03, 0.25),
      dice.scale(0.35, 2.2),
    ];
    const edge = (t: number): number => host(t).x + host(t).size * pace * (t - middle);
    layers.push(
      lighting(
        edge,
        dice.normal() / 2,
        dice.scale(3, 120),
        [0, 1, 2].map(() => gain * dice.scale(0.85, 1.18)),
      ),
    );
  }
  if (company === 'hiding' || (company !== 'none' && dice.chance(company === 'parts' ? 0.5 : 0.15)))
    layers.push(
      await (dice.chance(0.5) ? occluder(stage, host, await scenery(stage)) : interruption(stage, host)),
    );
  if (dice.chance(company === 'none' ? 0.1 : 0.35)) {
    const [most, shake] = [dice.scale(1, 4), dice.wave(5)];
    layers.push(smear((t) => most * (0.6 + 0.4 * shake(t)), dice.chance(0.3)));
  }
  return layers;
}

/** Flat or mottled figures, some alike, some tiny and fast. */
async function graphics(stage: Stage): Promise<Layer[]> {
  const { dice, size, count } = stage;
  const flat = dice.chance(0.35);
  const [pan, across, down] = [dice.chance(0.7) ? 0 : dice.scale(5, 60), dice.wave(30), dice.wave(30)];
  const [groundColour, colour] = [anyColour(dice), anyColour(dice)];
  const layers = [ground(paint(dice, flat, groundColour), (t) => [pan * across(t), pan * down(t)])];
  const extent = size.height * dice.scale(0.04, 0.4);
  const host = roaming(size, extent, dice.chance(0.3) ? dice.scale(8, 28) : dice.scale(0.3, 7), dice);
  const fades = !flat && dice.chance(0.45);
  const look = {
    ...lookOf(dice, paint(dice, flat, colour), dice.chance(0.7)),
    ...(fades && { tint: fading(colour, groundColour, dice.between(7, 20)) }),
  };
  const photograph = !fades && size.height > 150 && dice.chance(0.45);
  layers.push(
    photograph
      ? cutOut(await stage.anyShot(), host, false, tintOf(dice, 0.5), { id: 1 })
      : figure(look, host, { id: 1 }),
  );
  for (let id = 2, last = 1 + dice.below(3); id <= last; id++) {
    const own = dice.chance(0.4) ? look : lookOf(dice, paint(dice, flat), dice.chance(0.7));
    const [path, ids] = dice.pick<[Course, number[]]>([
      [passing(host, count, dice), [id, id, 0]],
      [riding(host, dice), [id, 1, 1, 0]],
      [roaming(size, extent, dice.scale(0.05, 5), dice), [id, 0, 1]],
    ]);
    layers.push(figure(own, path, { id: dice.pick(ids), behind: depth(dice, 0.4) }));
  }
  if (dice.chance(0.1)) layers.push(shadow(dice));
  if (dice.chance(0.35)) layers.push(await occluder(stage, host, paint(dice, dice.chance(0.3))));
  else if (dice.chance(0.2)) layers.push(await interruption(stage, host));
  return layers;
}

export const KINDS = [
  'none',
  'crossing',
  'riders',
  'hiding',
  'guests',
  'parts',
  'graphics',
  'cells',
  'monolayer',
  ...PHOTO_SETS,
] as const;
export type Kind = (typeof KINDS)[number];

const isPhotoSet = (kind: Kind): kind is PhotoSet => PHOTO_SETS.some((set) => set === kind);

/** Real neighbours or parts, which move each on its own and may pass behind something. */
async function photographs(
  set: PhotoSet,
  library: Library,
  setting: Omit<Stage, 'size' | 'count'>,
): Promise<Scene> {
  const { dice, still } = setting;
  const photo = await photoFrom(set, library.photos[set], still ? 3 : 2, dice);
  const { frame, levels, isCoarse } = photo;
  const shot = animated(photo, dice);
  const stage = {
    ...setting,
    size: { width: frame.width, height: frame.height },
    count: still ? 2 : 14 + dice.below(10),
  };
  const layers = [footage(shot, true)];
  if (!still && set !== 'nuclei') {
    if (dice.chance(0.25)) layers.push(await occluder(stage, (t) => shot(t).pose, await scenery(stage)));
    else if (dice.chance(0.15)) layers.push(await interruption(stage, (t) => shot(t).pose));
    if (dice.chance(0.3)) layers.push(smear(() => 1, dice.chance(0.3)));
  }
  const grain = dice.chance(set === 'nuclei' ? 0.3 : 0.85) ? dice.between(0, 1) : dice.scale(2, 20);
  return {
    ...film(stage.size, stage.count, layers, dice, grain, dice.chance(0.07), dice.chance(0.7)),
    levels,
    isCoarse,
  };
}

/** With `still`, few frames will be rendered, so they can be larger. */
export async function sceneOf(kind: Kind, library: Library, dice: Dice, still = false): Promise<Scene> {
  const anyClip = (): Promise<Shot> => shotFrom(dice.pick(library.clips), dice);
  const anyShot = async (): Promise<Shot> => {
    if (dice.chance(0.6)) return anyClip();
    const set = dice.pick(['coco', 'people', 'clothes'] as const);
    return animated(await photoFrom(set, library.photos[set], 0, dice), dice);
  };
  if (isPhotoSet(kind)) return photographs(kind, library, { dice, still, anyShot });
  if (kind === 'monolayer') {
    const height = Math.round(dice.scale(200, still ? 560 : 340));
    const size = { width: Math.round(1.2 * height), height };
    return film(size, 14 + dice.below(8), [monolayer(size, dice)], dice, dice.scale(1, 8), true);
  }
  if (kind === 'graphics' || kind === 'cells') {
    const height = Math.round(
      kind === 'cells' ? dice.scale(110, still ? 900 : 380) : dice.scale(72, still ? 700 : 300),
    );
    const stage = {
      dice,
      size: { width: Math.round(1.5 * height), height },
      count: 16 + dice.below(10),
      still,
      anyShot,
    };
    // One click means one cell, so where there are clicks no two share an id.
    const layers = kind === 'cells' ? cells(stage.size, stage.count, dice, !still) : await graphics(stage);
    const grain = kind === 'cells' ? dice.scale(1.5, 45) : dice.chance(0.2) ? 0 : dice.scale(0.5, 8);
    return film(stage.size, stage.count, layers, dice, grain, dice.chance(kind === 'cells' ? 0.9 : 0.2));
  }
  const whole = await (kind === 'none' || kind === 'parts' ? anyClip() : anyShot());
  const isRush = kind === 'none' && !still && dice.chance(0.3);
  const shot = isRush
    ? rushing(whole, dice)
    : kind !== 'guests' && dice.chance(0.3)
      ? framedTightly(whole, dice)
      : whole;
  const zoom = dice.chance(0.6) ? 1 : dice.between(0.35, 1);
  const [width, height] = [shot(0).frame.width, shot(0).frame.height].map((side) => Math.round(zoom * side));
  const stage = {
    dice,
    size: { width, height },
    count: 20 + dice.below(kind === 'none' ? 24 : 14),
    still,
    anyShot,
  };
  const grain = dice.chance(0.85) ? dice.between(0, 1) : dice.scale(2, 20);
  return film(
    stage.size,
    stage.count,
    await filmed(stage, shot, whole, kind),
    dice,
    grain,
    dice.chance(0.07),
  );
}
