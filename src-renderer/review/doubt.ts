// Doubt estimates 1 - IoU: the share of a mask and its object, taken together, on which the two differ.
import { percent } from '../format';

/** From this doubt on, a mask is worth a look. */
export const WORTH_A_LOOK = 0.25;

const GRADES = [
  { from: 0.5, level: 'high', verdict: 'Probably wrong', advice: 'Click on the object, or mark it absent.' },
  {
    from: WORTH_A_LOOK,
    level: 'raised',
    verdict: 'Needs a look',
    advice: 'Click what is missing, right-click what is extra.',
  },
  { from: 0.1, level: 'low', verdict: 'Mostly right', advice: 'Zoom in if the edge matters.' },
  { from: 0, level: 'low', verdict: 'Likely right', advice: 'Press Y if you agree.' },
] as const;

export const gradeOf = (doubt: number): (typeof GRADES)[number] =>
  GRADES.find(({ from }) => doubt >= from) ?? GRADES[3];

export const doubtInWords = (doubt: number): string =>
  `${doubt < 0.01 ? 'Under 1%' : `About ${percent(doubt)}`} may be wrong`;

/** The first frame at the top of the doubt curve; null where nothing is in doubt. */
export function mostDoubtfulFrame(doubt: readonly (number | null)[]): number | null {
  const highest = doubt.reduce<number>((most, value) => Math.max(most, value ?? 0), 0);
  return highest > 0 ? doubt.indexOf(highest) : null;
}
