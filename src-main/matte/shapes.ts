// The ways in which alpha may fall across an edge. Each is a mixture of blurs.

/** The least blur, in pixels, and the most, as a share of the band. */
const [SHARPEST, WIDEST] = [0.25, 0.33];
export const BLURS = 9;
/** A ramp reaches 0 and 1 this many standard deviations from its middle. */
const RAMP_REACH = 2.75;

/** Standard deviations in pixels, each a constant multiple of the one before. */
export function blursFor(band: number): number[] {
  return Array.from(
    { length: BLURS },
    (_, i) => SHARPEST * ((WIDEST * band) / SHARPEST) ** (i / (BLURS - 1)),
  );
}

function mixture(core: number, skirt = core, skirtShare = 0): Float32Array {
  const shares = new Float32Array(BLURS);
  shares[core] += 1 - skirtShare;
  shares[skirt] += skirtShare;
  return shares;
}

/** Each blur alone, as from defocus or motion; then a sharp core in a soft skirt, as from fur or a lens's glow. */
export const SHAPES: readonly Float32Array[] = [
  ...Array.from({ length: BLURS }, (_, blur) => mixture(blur)),
  ...[0.25, 0.5, 0.75].flatMap((share) => [mixture(2, 5, share), mixture(2, 7, share)]),
];

/** Alpha at a distance out from an edge's middle. `shares` has one for each blur, from `start` on. */
export function alphaAt(distance: number, blurs: readonly number[], shares: Float32Array, start = 0): number {
  let lost = 0;
  for (let i = BLURS - 1; i >= 0 && Math.abs(distance) < RAMP_REACH * blurs[i]; i--) {
    if (shares[start + i] > 0) lost += shares[start + i] * tail(Math.abs(distance) / blurs[i]);
  }
  return distance < 0 ? 1 - lost : lost;
}

/** The normal distribution's upper tail to within 0.01. It ends, so that alpha is exactly 0 and 1 off the edge. */
function tail(z: number): number {
  const u = z / RAMP_REACH;
  const square = u * u;
  return 0.5 - (u * (35 - square * (35 - square * (21 - 5 * square)))) / 32;
}
