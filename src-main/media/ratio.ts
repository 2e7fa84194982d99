import type { Metadata, Ratio } from './clip';

const commonDivisor = (a: number, b: number): number => (b === 0 ? a : commonDivisor(b, a % b));

/** In lowest terms; undefined unless both are positive whole numbers. */
export function reduced([over, under]: Ratio): Ratio | undefined {
  if (![over, under].every((term) => Number.isInteger(term) && term > 0)) return undefined;
  const divisor = commonDivisor(over, under);
  return [over / divisor, under / divisor];
}

export function frameRateOf(rate: Ratio): Pick<Metadata, 'frameRate' | 'exactFrameRate'> {
  const exactFrameRate = reduced(rate);
  return { exactFrameRate, frameRate: exactFrameRate && exactFrameRate[0] / exactFrameRate[1] };
}
