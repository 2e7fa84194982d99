import { inScratch, lasting } from '../src-main/kernels/scratch-planes';

/** Runs a task, whose result is plain data, as a worker would. */
export const withScratchPlanes =
  <Input extends unknown[], Result>(task: (...input: Input) => Result | Promise<Result>) =>
  (...input: Input): Promise<Result> =>
    inScratch(async () => lasting(await task(...input)));
