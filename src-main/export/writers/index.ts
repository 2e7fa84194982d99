import type { FormatName } from '../formats';
import type { OpenWriter } from '../writer';
import { openCoco } from './coco';
import { openCvat } from './cvat';
import { openBinary, openCutouts, openFrames, openInterval, openMasks, openProbability } from './images';
import { openMeasurements } from './measurements';
import { openMot } from './mot';
import { openNpy, openTiff } from './stacks';
import { openHeatmap, openOverlay } from './videos';
import { openYolo } from './yolo';
import { openYoutubeVis } from './youtube-vis';

export const WRITERS: Record<FormatName, OpenWriter> = {
  masks: openMasks,
  probability: openProbability,
  interval: openInterval,
  binary: openBinary,
  cutouts: openCutouts,
  frames: openFrames,
  tiff: openTiff,
  npy: openNpy,
  overlay: openOverlay,
  heatmap: openHeatmap,
  coco: openCoco,
  'youtube-vis': openYoutubeVis,
  yolo: openYolo,
  mot: openMot,
  cvat: openCvat,
  measurements: openMeasurements,
};
