// The decoder seldom errs on clips that it knows. So for some frames now and then it is made to, to learn to recover.
import type { Field } from '../src-main/evidence/image/region';
import { SURE } from '../src-main/evidence/score';
import { Dice } from './scenes/dice';
import { blot, ellipseIn, type Truth } from './truth';

/** The chance of a lapse in each stretch of frames, for each object. At 0.1, the decoder came to distrust its own past. */
const CHANCE = 0.05;

/** Spoils, in place, one object's score in a frame. `truths` holds all objects, by id. */
export type Lapses = (score: Field, id: number, frame: number, truths: ReadonlyMap<number, Truth>) => void;

/** A lapse is an ellipse that moves with its victim. The victim gains it, or loses it: to nobody, or to a rival. */
export function lapsesOf(dice: Dice): Lapses {
  const [salt, frames] = [dice.word(), Math.round(dice.scale(2, 10))];
  return (score, id, frame, truths) => {
    for (const [victim, truth] of truths) {
      const own = new Dice(salt, victim, Math.floor(frame / frames));
      if (!truth.shape || frame < frames || !own.chance(CHANCE)) continue;
      const [gains, thief, odds] = [own.chance(0.3), own.pick([...truths.keys()]), own.between(2, SURE)];
      const robbed = !gains && thief !== victim;
      const ellipse = ellipseIn(truth.shape, robbed ? 1.6 : 0.8, own);
      if (id === victim) blot(score, ellipse, gains ? odds : -odds);
      else if (robbed && id === thief) blot(score, ellipse, odds, truth);
    }
  };
}
