import type { Size } from '../../src-main/evidence/image/region';
import type { Dice } from './dice';
import type { Pose } from './shots';

export type Course = (t: number) => Pose;

/** Right through the host, at about the middle of a scene of `count` frames. */
export function passing(host: Course, count: number, dice: Dice): Course {
  const [size, reach] = [dice.between(0.5, 1.2), dice.sign() * dice.between(0.8, 1.8)];
  const [slope, aside] = [0.25 * dice.normal(), dice.between(-0.35, 0.35)];
  return (t) => {
    const [{ x, y, size: unit }, along] = [host(t), reach * (1 - (2 * t) / count)];
    return { x: x + unit * along, y: y + unit * (aside + slope * along), size: unit * size };
  };
}

/** Carried on the host, like a rider or a bag, or swinging like an arm. */
export function riding(host: Course, dice: Dice): Course {
  const swings = dice.chance(0.35);
  const [size, sway] = [dice.scale(0.2, 0.9), swings ? dice.between(0.3, 0.8) : dice.between(0, 0.2)];
  const [dx, dy] = [0, 1].map(() => dice.between(-0.4, 0.4) * (1 + size));
  const [across, down] = [dice.wave(swings ? 9 : 20), dice.wave(swings ? 7 : 12)];
  return (t) => {
    const { x, y, size: unit } = host(t);
    return { x: x + unit * (dx + sway * across(t)), y: y + unit * (dy + sway * down(t)), size: unit * size };
  };
}

/** About the canvas at about `speed` pixels a frame, and sometimes out of it. */
export function roaming({ width, height }: Size, size: number, speed: number, dice: Dice): Course {
  const reach = dice.chance(0.15) ? 0.8 : dice.between(0.15, 0.45);
  const frames = (2.5 * reach * width) / speed;
  const [across, down, depth] = [dice.wave(frames), dice.wave(frames), dice.wave(30)];
  const zoom = dice.chance(0.3) ? dice.between(0, 0.7) : 0;
  return (t) => ({
    x: width * (0.5 + reach * across(t)),
    y: height * (0.5 + reach * down(t)),
    size: size * Math.exp(zoom * depth(t)),
  });
}

/** Sideways over the host, on which it is centred at frame `middle`. It may linger there. */
export function sweeping(host: Course, size: number, middle: number, dice: Dice): Course {
  const { x, y, size: unit } = host(middle);
  const [speed, pause] = [
    dice.sign() * (size + unit) * dice.scale(0.04, 0.4),
    dice.chance(0.4) ? dice.between(1, 4) : 0,
  ];
  return (t) => ({
    x: x + speed * (t - middle - 0.9 * Math.max(-pause, Math.min(pause, t - middle))),
    y,
    size,
  });
}

/** Round the host, like a bag on someone who turns: behind it on the way there, and in front on the way back. */
export function circling(host: Course, dice: Dice): { path: Course; behind: (t: number) => boolean } {
  const [size, reach, height] = [dice.scale(0.2, 0.6), dice.between(0.25, 0.7), dice.between(-0.35, 0.25)];
  const [start, pace] = [dice.between(0, 7), dice.sign() * dice.scale(0.06, 0.25)];
  return {
    path(t) {
      const { x, y, size: unit } = host(t);
      return { x: x + unit * reach * Math.sin(start + pace * t), y: y + unit * height, size: unit * size };
    },
    behind: (t) => Math.cos(start + pace * t) < 0,
  };
}

/** In from the host's edge and over it, as a side does that turns into view. */
export function turning(host: Course, dice: Dice): Course {
  const [size, angle, pace] = [dice.between(0.5, 1.3), dice.between(0, 7), dice.scale(0.025, 0.12)];
  const [start, end] = [0.9 + size / 2, dice.between(0.1, 0.6)];
  return (t) => {
    const [{ x, y, size: unit }, away] = [host(t), Math.max(end, start - pace * t)];
    return { x: x + unit * away * Math.cos(angle), y: y + unit * away * Math.sin(angle), size: unit * size };
  };
}
