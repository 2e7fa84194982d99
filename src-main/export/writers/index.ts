import type { FormatName } from '../formats';
import type { OpenWriter } from '../writer';
import { openInterval, openMasks, openProbability } from './images';

export const WRITERS: Record<FormatName, OpenWriter> = {
  masks: openMasks,
  probability: openProbability,
  interval: openInterval,
};
