import bytes from './assembly/index.ts?wasm';

export type KernelName =
  | 'affineRows'
  | 'boxBlur'
  | 'cdfOfSum'
  | 'colourBins'
  | 'drawLatents'
  | 'endsOfDraws'
  | 'geodesic'
  | 'linear'
  | 'gather'
  | 'matchPatches'
  | 'maximum'
  | 'meanOfDraws'
  | 'minimum'
  | 'mixOdds'
  | 'multiply'
  | 'multiplyAdd'
  | 'placeRows'
  | 'probits'
  | 'projectGrid'
  | 'quantize'
  | 'refineFlow'
  | 'resampleRaster'
  | 'rootDistance'
  | 'rootMisfit'
  | 'rowProducts'
  | 'solveSymmetric'
  | 'synthesizeGrid'
  | 'warp';

export type Instance = Record<KernelName, (...words: number[]) => void> & {
  memory: WebAssembly.Memory;
  reset(floor: number): void;
  allocate(bytes: number): number;
};

let compiled: WebAssembly.Module | undefined;

/** The kernels, with a memory of their own. */
export const instantiate = (): Instance =>
  new WebAssembly.Instance((compiled ??= new WebAssembly.Module(bytes))).exports as Instance;
