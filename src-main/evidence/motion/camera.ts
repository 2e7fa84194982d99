import { filled, kernel } from '../../kernels/kernel';
import { unsetFloats } from '../../kernels/scratch-planes';
import type { Flow } from './flow';

const FIT_SAMPLES = 250;
const FIT_ROUNDS = 4;

/** The flow of the background: a robust affine fit to the cells where `score` is negative. */
export function cameraFlow(flow: Flow, score: Float32Array): Flow {
  const { region } = flow;
  const [u, v] = [unsetFloats(score.length), unsetFloats(score.length)];
  const { width, height } = region;
  kernel(
    'fitAffineFlow',
    flow.u,
    flow.v,
    score,
    width,
    height,
    FIT_SAMPLES,
    FIT_ROUNDS,
    filled(u),
    filled(v),
  );
  return { region, u, v };
}
