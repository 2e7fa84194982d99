export { allocate, reset } from './arena';
export {
  colourBins,
  linear,
  gather,
  maximum,
  minimum,
  mixOdds,
  multiplyAdd,
  placeRows,
  probits,
  rootDistance,
  rootMisfit,
  rowProducts,
} from './planes';
export { boxBlur, quantize } from './filters';
export { matchPatches } from './patch-flow';
export { refineFlow } from './refine-flow';
export { resampleRaster, warp } from './resample';
export { cdfOfSum, meanOfDraws } from './mean-of-draws';
export { endsOfDraws } from './ends-of-draws';
export { solveSymmetric } from './cholesky';
export { geodesic } from './geodesic';
export { projectGrid, synthesizeGrid } from './grid-transform';
export { drawLatents } from './latents';
export { affineRows, multiply } from './multiply';
