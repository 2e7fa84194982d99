// Everything that runs on a worker. Each task is a pure function of plain data, which is why results can be
// cached and do not depend on the number of threads.
import { colourLabels } from '../../evidence/colour-key';
import { selectorPass } from '../../evidence/keys/pass';
import { motionBetween, overviewOf } from '../../evidence/motion/motion';
import { blend } from '../../evidence/score';
import { look } from '../../evidence/tracking/look';
import { heatOf } from '../../evidence/tracking/search';
import { settle } from '../../evidence/tracking/settle';
import { startTracker } from '../../evidence/tracking/start';
import { withScratchPlanes } from '../../kernels/scratch-planes';
import { finishMasks } from '../../matte/finish-masks';
import { makeMattes } from '../../matte/mattes';
import { measureFrame, renderFrame } from '../posterior/render';
import { sampleChain } from '../posterior/sample';
import { summariseSpan } from '../posterior/summarise';
import { expectedError, scoreLabels } from '../posterior/labels';

export const TASKS = {
  overviewOf: withScratchPlanes(overviewOf),
  motionBetween: withScratchPlanes(motionBetween),
  selectorPass: withScratchPlanes(selectorPass),
  startTracker: withScratchPlanes(startTracker),
  look: withScratchPlanes(look),
  settle: withScratchPlanes(settle),
  heatOf: withScratchPlanes(heatOf),
  blend: withScratchPlanes(blend),
  colourLabels,
  scoreLabels,
  expectedError: withScratchPlanes(expectedError),
  sampleChain,
  summariseSpan,
  renderFrame: withScratchPlanes(renderFrame),
  measureFrame: withScratchPlanes(measureFrame),
  finishMasks,
  makeMattes,
};

export type Tasks = typeof TASKS;
