export { allocate, reset } from './arena';
export {
  divide,
  linear,
  gather,
  maximum,
  minimum,
  mixOdds,
  multiplyAdd,
  placeRows,
  planesOfRows,
  probits,
  rootDistance,
  rootMisfit,
  rowProducts,
  steady,
} from './planes';
export { countAbove, expectedMiss, sumOfProducts } from './sums';
export { addSides, colourBins, histogramOdds, tally } from './colours';
export { boxBlur, quantize } from './filters';
export { matchPatches } from './patch-flow';
export { refineFlow } from './refine-flow';
export { fitAffineFlow, median, somePositive } from './motion';
export { fillAround, resampleRaster } from './resample';
export { warp } from './warp';
export { subtractRows, sumBytes } from './bytes';
export { cdfOfSum, meanOfDraws } from './mean-of-draws';
export { endsOfDraws } from './ends-of-draws';
export { solveSymmetric } from './cholesky';
export { geodesic } from './geodesic';
export { projectGrid, synthesizeGrid } from './grid-transform';
export { drawLatents } from './latents';
export { affineRows, multiply } from './multiply';
