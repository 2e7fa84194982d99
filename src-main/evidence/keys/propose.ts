// The proposer knows real objects: from the backbone's features and everyone's prompts, it outlines each roughly.
import { floats, joined } from '../../kernels/scratch-planes';
import { LEVELS } from '../../marks/marks';
import { infer, type Outputs } from '../../networks/infer';
import { greater } from '../image/filters';
import { cellCount, type Field, type Region } from '../image/region';
import { scoreOn, sharesOf, SURE } from '../score';
import { boxShares, touchedCells, type Hints } from './hints';

/** Log-odds for the object, at the level that is wanted, and for the likeliest of its rivals. */
export interface Proposal {
  readonly own: Float32Array;
  readonly rivals: Float32Array;
}

/** `cells` are those of the features at stride 4. `mask` is the one that the hints correct. */
export async function propose(
  features: Outputs<'backbone'>,
  cells: Region,
  hints: Hints,
  mask: Field | null,
): Promise<Proposal> {
  const count = cellCount(cells);
  const none = floats(count);
  const own = [
    touchedCells(hints.paint, cells),
    touchedCells(hints.against, cells),
    hints.box ? boxShares(hints.box, cells) : none,
    mask ? sharesOf(scoreOn(mask, cells)) : none,
  ];
  const rivals = hints.rivals.map(({ paint, box, mask }) => [
    paint ? touchedCells(paint, cells) : none,
    none,
    box ? boxShares(box, cells) : none,
    mask ? touchedCells(mask, cells) : none,
  ]);
  const dims = [1 + rivals.length, own.length, cells.height, cells.width];
  const { logits } = await infer('proposer', {
    ...features,
    prompts: { data: joined([own, ...rivals].flat()), dims },
  });
  const planeOf = (object: number, level: Hints['level']): Float32Array =>
    logits.data.subarray((object * LEVELS.length + LEVELS.indexOf(level)) * count).subarray(0, count);
  return {
    own: planeOf(0, hints.level),
    rivals: rivals.map((_, k) => planeOf(k + 1, 'object')).reduce(greater, floats(count).fill(-SURE)),
  };
}
