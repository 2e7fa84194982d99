import { exchangeArrays } from '../src-main/kernels/plain-data';
import { inScratch, scratchInstance } from '../src-main/kernels/scratch-planes';

/** Runs a task, whose result is plain data, as a worker would. The scratch planes in its result are copied. */
export const withScratchPlanes =
  <Input extends unknown[], Result>(task: (...input: Input) => Result | Promise<Result>) =>
  (...input: Input): Promise<Result> =>
    inScratch(async () => {
      const { buffer } = scratchInstance(0)!.instance.memory;
      return exchangeArrays(await task(...input), (array) =>
        array.buffer === buffer ? array.slice() : array,
      );
    });
