// Everything that runs on a worker. Each task is a pure function of plain data, which is why results can be
// cached and do not depend on the number of threads.
import { colourLabels } from '../../evidence/colour-key';
import { amendKey } from '../../evidence/keys/amend';
import { keyFromMask } from '../../evidence/keys/from-mask';
import { keyFromStrokes, type KeyInput } from '../../evidence/keys/from-strokes';
import type { Field, Size } from '../../evidence/image/region';
import type { Paint } from '../../evidence/keys/paint';
import { surveyStrokes } from '../../evidence/keys/survey';
import { motionBetween } from '../../evidence/motion/motion';
import { blend, type Vote } from '../../evidence/score';
import { learn } from '../../evidence/tracking/lesson';
import { sightingOf } from '../../evidence/tracking/sighting';
import { step } from '../../evidence/tracking/tracker';
import { finishMasks } from '../../matte/finish-masks';
import { makeMattes } from '../../matte/mattes';
import { measureFrame, renderFrame } from '../posterior/render';
import { sampleChain } from '../posterior/sample';
import { summariseSpan } from '../posterior/summarise';
import { scoreLabels } from '../tracked/labels';

export const TASKS = {
  motionBetween,
  surveyStrokes,
  keyFromMask: (paint: Paint) => sightingOf(keyFromMask(paint)),
  keyFromStrokes: (input: KeyInput) => sightingOf(keyFromStrokes(input)),
  amendKey(input: KeyInput, tracked: Field | null) {
    const amended = amendKey(input, tracked);
    return amended === tracked ? ('unchanged' as const) : sightingOf(amended);
  },
  learn,
  step,
  blend: (votes: readonly Vote[], frame: Size) => sightingOf(blend(votes, frame)),
  colourLabels,
  scoreLabels,
  sampleChain,
  summariseSpan,
  renderFrame,
  measureFrame,
  finishMasks,
  makeMattes,
};

export type Tasks = typeof TASKS;
