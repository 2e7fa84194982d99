import type { KeyInput } from '../../evidence/keys/from-strokes';
import { paintOf } from '../../evidence/keys/paint';
import type { FrameMarks, Marks } from '../../marks/planes';
import type { Sighting } from '../../evidence/tracking/sighting';
import { identityOf } from '../memo';
import type { Workshop } from '../workshop';
import { evidenceBetween, type Evidence, type Key, type Side } from './between-keys';
import { isGlimpse, scoreToAmend, standingOf } from './corrections';
import { keep } from './track';

/** Strokes stand on their own if background paint lies in this share of directions around the object's. */
const ENCLOSED = 0.55;
/** They also need this share of the most paint in any frame: less is a touch-up, however it is enclosed. */
const WELL_PAINTED = 0.1;
/** The share of a whole mask that strokes on the same object would cover. */
const PAINT_OF_MASK = 0.2;

export const marksKey = (marks: FrameMarks | undefined): number[] => [
  identityOf(marks?.strokes),
  identityOf(marks?.mask),
];

/**
 * Works out one object's key frames. An anchor stands on its own: a whole mask, or strokes that describe the
 * object. Any other marked frame is a correction, which amends what the keys around it track to there.
 */
export class Keys {
  private readonly resolved = new Map<number, Promise<Key | null>>();
  /** For each way out from a glimpse, the steps that are known to pass without a good sighting. */
  private readonly unseen = new Map<string, number>();

  private constructor(
    private readonly workshop: Workshop,
    private readonly marks: Marks,
    private readonly id: number,
    private readonly anchors: readonly number[],
    private readonly signal: AbortSignal,
  ) {}

  static async of(workshop: Workshop, marks: Marks, id: number, signal: AbortSignal): Promise<Keys> {
    const { memo, pool, footage } = workshop;
    const surveys = [];
    for (const [frame, own] of marks) {
      const survey = await memo.get(['survey', id, ...marksKey(own)], () =>
        pool.run('surveyStrokes', paintOf(own, id, footage.size)),
      );
      surveys.push({ frame, whole: own.mask !== undefined, ...survey });
    }
    const most = Math.max(...surveys.map(({ whole, painted }) => painted * (whole ? PAINT_OF_MASK : 1)));
    const standing = surveys.filter(
      ({ whole, enclosed, painted }) => whole || (enclosed >= ENCLOSED && painted >= WELL_PAINTED * most),
    );
    // Failing that, the object rests on the frame where it was painted most.
    const fullest = standing.some(({ painted }) => painted > 0)
      ? []
      : surveys.filter(({ painted }) => painted === most);
    const anchors = [...standing, ...fullest].map(({ frame }) => frame);
    return new Keys(workshop, marks, id, anchors, signal);
  }

  /** What the pictures say of the object in a frame. */
  async evidenceAt(frame: number): Promise<Evidence> {
    const own = this.marks.has(frame) ? await this.at(frame) : null;
    if (own) return { found: own.found, risk: 0 };
    return evidenceBetween(this.workshop, await this.sidesOf(frame, () => true), frame, this.signal);
  }

  /** The keys that speak for a frame. A glimpse does so only until the sound keys' tracks see the object well. */
  private async sidesOf(frame: number, eligible: (marked: number) => boolean): Promise<Side[]> {
    const sound = await this.around(frame, eligible, (key) => !key.flaw);
    return this.around(frame, eligible, async (key) =>
      key.flaw === 'glimpse' ? !(await this.seenWellAfter(key, frame, sound)) : !key.flaw,
    );
  }

  /** Whether the sides' tracks see most of the object anywhere on the way from a key to a frame. */
  private async seenWellAfter(key: Key, frame: number, sides: readonly Side[]): Promise<boolean> {
    const direction = Math.sign(frame - key.frame);
    const way = [key.frame, direction, ...sides.map((side) => side.key.frame)].join();
    for (let steps = (this.unseen.get(way) ?? 0) + 1; steps <= Math.abs(frame - key.frame); steps++) {
      const at = key.frame + direction * steps;
      const { found, whole } = await evidenceBetween(this.workshop, sides, at, this.signal);
      if (found && !isGlimpse(found.shape, whole)) return true;
      this.unseen.set(way, Math.max(steps, this.unseen.get(way) ?? 0));
    }
    return false;
  }

  /** On either side of a frame, the nearest eligible key that speaks for it. */
  private async around(
    frame: number,
    eligible: (marked: number) => boolean,
    speaks: (key: Key) => boolean | Promise<boolean>,
  ): Promise<Side[]> {
    const outwards = (frames: readonly number[], direction: number): number[] =>
      frames.filter((other) => direction * (other - frame) > 0).sort((a, b) => direction * (a - b));
    const sides = [-1, 1].map(async (direction) => {
      for (const other of outwards([...this.marks.keys()].filter(eligible), direction)) {
        const key = await this.at(other);
        if (!key || !(await speaks(key))) continue;
        const behind = outwards(this.anchors, direction).find((anchor) => anchor !== other);
        const guide = outwards(this.anchors, -direction).at(0) ?? behind;
        return [{ key, guidance: guide === undefined ? [] : (await this.anchor(guide)).lessons }];
      }
      return [];
    });
    return (await Promise.all(sides)).flat();
  }

  /** Null for a frame whose strokes say nothing new about this object. */
  private at(frame: number): Promise<Key | null> {
    let key = this.resolved.get(frame);
    if (!key)
      this.resolved.set(
        frame,
        (key = this.anchors.includes(frame) ? this.anchor(frame) : this.correction(frame)),
      );
    return key;
  }

  private anchor(frame: number): Promise<Key> {
    const { memo, pool, footage } = this.workshop;
    const own = this.marks.get(frame) ?? {};
    return memo.get(['anchor', this.id, frame, ...marksKey(own)], async () => {
      const sighting = own.mask
        ? await pool.run('keyFromMask', paintOf(own, this.id, footage.size))
        : await pool.run('keyFromStrokes', await this.inputAt(frame));
      return this.keyOf(frame, sighting, []);
    });
  }

  /** Corrections are settled outwards from the anchors, each resting on those settled before it. */
  private async correction(frame: number): Promise<Key | null> {
    const { memo, pool } = this.workshop;
    const remoteness = (marked: number): number =>
      Math.min(...this.anchors.map((anchor) => Math.abs(anchor - marked)));
    const earlier = (marked: number): boolean =>
      (remoteness(marked) - remoteness(frame) || marked - frame) < 0;
    const basis = await this.sidesOf(frame, earlier);
    const evidence = await evidenceBetween(this.workshop, basis, frame, this.signal);
    const { found, whole, bridge } = evidence;
    const inherited = basis.flatMap(({ key }) => key.lessons.slice(-1)).slice(0, 1);
    const rests = [found?.score.id, whole?.score.id, bridge, inherited[0]?.id];
    return memo.get(
      ['correction', this.id, frame, ...marksKey(this.marks.get(frame)), ...rests],
      async () => {
        const amended = await pool.run('amendKey', await this.inputAt(frame), scoreToAmend(evidence));
        if (amended === 'unchanged') return null;
        return { ...(await this.keyOf(frame, amended, inherited)), ...standingOf(amended, evidence) };
      },
    );
  }

  private async inputAt(index: number): Promise<KeyInput> {
    const { footage } = this.workshop;
    const [frame, ...neighbours] = await Promise.all([
      footage.frame(index),
      footage.neighbour(index, index - 1),
      footage.neighbour(index, index + 1),
    ]);
    const paint = paintOf(this.marks.get(index) ?? {}, this.id, footage.size);
    return { frame, paint, neighbours: neighbours.filter((neighbour) => neighbour !== null) };
  }

  private async keyOf(frame: number, sighting: Sighting | null, inherited: Key['lessons']): Promise<Key> {
    const { pool, store, footage } = this.workshop;
    if (!sighting) return { frame, found: null, lessons: inherited };
    const lesson = store.put(await pool.run('learn', await footage.frame(frame), sighting));
    return { frame, found: keep(store, sighting), lessons: [lesson, ...inherited] };
  }
}
