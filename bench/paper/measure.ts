import type { Chain } from '../../src-main/sampler/chain';

/** A row of a printed table. */
export type Result = Record<string, string | number>;

export const mean = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0) / values.length;

export const rounded = (value: number): number => Number(value.toPrecision(3));

export const afterBurnIn = (trace: Float64Array): Float64Array => trace.subarray(trace.length / 2);

export const meanLevel = (chains: readonly Chain[]): number =>
  mean(chains.flatMap(({ k }) => [...afterBurnIn(k)]));

/** The result of some work and the processor seconds it took, which other programs disturb less than the clock. */
export function timed<T>(work: () => T): [T, number] {
  const start = process.cpuUsage();
  const result = work();
  const { user, system } = process.cpuUsage(start);
  return [result, (user + system) / 1e6];
}
