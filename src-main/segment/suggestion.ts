/** A correction is taken to help for about this many frames on either side, or half way to the next mark. */
const REACH = 20;
/** Doubt over this multiple of the mean around it is a spike. */
const SPIKE = 1.5;

/**
 * The unmarked frame where a correction should gain most. A correction spreads, so a frame is worth the
 * doubt around it, and a run of doubtful frames beats a single one. A frame far more doubtful than those around it
 * counts for less: the object is likely half hidden there, which makes a poor key.
 */
export function suggestFrame(doubt: readonly (number | null)[], marked: readonly number[]): number | null {
  const toMark = doubt.map((_, frame) => Math.min(...marked.map((other) => Math.abs(other - frame))));
  let [best, bestGain]: [number | null, number] = [null, 0];
  doubt.forEach((own, frame) => {
    if (own === null || toMark[frame] === 0) return;
    let [gain, around, frames] = [0, 0, 0];
    for (
      let other = Math.max(0, frame - 2 * REACH);
      other <= frame + 2 * REACH && other < doubt.length;
      other++
    ) {
      const distance = Math.abs(other - frame);
      const say = toMark[other] === Infinity ? 1 : toMark[other] / (toMark[other] + distance);
      gain += (doubt[other] ?? 0) * say * Math.exp(-distance / REACH);
      if (distance > REACH / 2) continue;
      around += doubt[other] ?? 0;
      frames++;
    }
    gain *= own > 0 ? Math.min(1, (SPIKE * around) / frames / own) : 0;
    if (gain > bestGain) [best, bestGain] = [frame, gain];
  });
  return best;
}
