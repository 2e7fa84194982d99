/** The ramp reaches 0 and 1 this many standard deviations from its middle. */
export const RAMP_REACH = 2.75;

/**
 * Alpha across a blurred edge, at `z` standard deviations out from its middle. It follows a Gaussian blur to
 * within 0.01, but ends, so that alpha is exactly 0 and 1 away from the edge.
 */
export function ramp(z: number): number {
  if (z <= -RAMP_REACH) return 1;
  if (z >= RAMP_REACH) return 0;
  const u = z / RAMP_REACH;
  const square = u * u;
  return 0.5 - (u * (35 - square * (35 - square * (21 - 5 * square)))) / 32;
}
