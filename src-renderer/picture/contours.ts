/** A loop on cells of `step` pixels, in pixels, with its corners cut so that no staircase shows. */
export function cornersCut(loop: readonly number[], step: number): number[] {
  const points: number[] = [];
  for (let i = 0; i < loop.length; i += 2)
    for (const other of [(i || loop.length) - 2, (i + 2) % loop.length])
      for (const axis of [0, 1])
        points.push(step * (loop[i + axis] + Math.sign(loop[other + axis] - loop[i + axis]) / 2));
  return points;
}
