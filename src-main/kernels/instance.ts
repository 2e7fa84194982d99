import bytes from './assembly/index.ts?wasm';

export type KernelName =
  | 'addSides'
  | 'affineRows'
  | 'boxBlur'
  | 'cdfOfSum'
  | 'colourBins'
  | 'countAbove'
  | 'divide'
  | 'drawLatents'
  | 'endsOfDraws'
  | 'expectedMiss'
  | 'fillAround'
  | 'fitAffineFlow'
  | 'gather'
  | 'geodesic'
  | 'histogramOdds'
  | 'linear'
  | 'matchPatches'
  | 'maximum'
  | 'meanOfDraws'
  | 'median'
  | 'minimum'
  | 'mixOdds'
  | 'multiply'
  | 'multiplyAdd'
  | 'placeRows'
  | 'planesOfRows'
  | 'probits'
  | 'projectGrid'
  | 'quantize'
  | 'refineFlow'
  | 'resampleRaster'
  | 'rootDistance'
  | 'rootMisfit'
  | 'rowProducts'
  | 'solveSymmetric'
  | 'somePositive'
  | 'steady'
  | 'subtractRows'
  | 'sumBytes'
  | 'sumOfProducts'
  | 'synthesizeGrid'
  | 'tally'
  | 'warp';

export type Instance = Record<KernelName, (...words: number[]) => number> & {
  memory: WebAssembly.Memory;
  reset(floor: number): void;
  allocate(bytes: number): number;
};

let compiled: WebAssembly.Module | undefined;

/** The kernels, with a memory of their own. */
export const instantiate = (): Instance =>
  new WebAssembly.Instance((compiled ??= new WebAssembly.Module(bytes))).exports as Instance;
