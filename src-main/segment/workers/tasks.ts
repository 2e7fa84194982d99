// Everything that runs on a worker. Each task is a pure function of plain data, which is why results can be
// cached and do not depend on the number of threads. None may change its input, or keep any of it.
import { findCells } from '../../culture/finder/find';
import { fitFinder } from '../../culture/finder/fit';
import { colourLabels } from '../../evidence/colour-key';
import { selectorPass } from '../../evidence/keys/pass';
import { nextLink, originOf } from '../../evidence/motion/chain';
import { motionBetween, overviewOf } from '../../evidence/motion/motion';
import { poolScores } from '../../evidence/pool';
import { look } from '../../evidence/tracking/look';
import { heatOf } from '../../evidence/tracking/search';
import { settle } from '../../evidence/tracking/settle';
import { startTracker } from '../../evidence/tracking/start';
import { finishMasks } from '../../matte/finish-masks';
import { makeMattes } from '../../matte/mattes';
import { loadModels } from '../../networks/infer';
import { runtimeWarnings } from '../../networks/runtime';
import { measureCells, renderCells } from '../culture/cell-maps';
import { effectOf, withEffect } from '../posterior/effect';
import { sampleLabels } from '../posterior/label-grid';
import { labelsOf } from '../posterior/labels';
import { measureFrame, renderFrame } from '../posterior/render';
import { sampleChain } from '../keyed/sample';
import { sketchFrame } from '../posterior/sketch';
import { summariseSpan } from '../keyed/summarise';

export const TASKS = {
  loadModels,
  // Typed here, so that the library's declarations need not import the runtime's, which need a browser's.
  runtimeWarnings: (): Promise<{ message: string }[]> => runtimeWarnings(),
  overviewOf,
  motionBetween,
  selectorPass,
  startTracker,
  look,
  settle,
  heatOf,
  poolScores,
  labelsOf,
  originOf,
  nextLink,
  sampleLabels,
  effectOf,
  withEffect,
  colourLabels,
  sampleChain,
  summariseSpan,
  renderFrame,
  measureFrame,
  sketchFrame,
  fitFinder,
  findCells,
  renderCells,
  measureCells,
  finishMasks,
  makeMattes,
};

export type Tasks = typeof TASKS;
