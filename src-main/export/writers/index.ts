import type { FormatName } from '../formats';
import type { OpenWriter } from '../writer';
import { openCoco } from './coco';
import { openCtc } from './ctc';
import { openCvat } from './cvat';
import { openCvatXml } from './cvat-xml';
import {
  openAlpha,
  openBinary,
  openCutouts,
  openExr,
  openFrames,
  openInterval,
  openMasks,
  openProbability,
  openSoftCutouts,
} from './images';
import { openMeasurements } from './measurements';
import { openMot } from './mot';
import { openRois } from './rois';
import { openNpy, openTiff } from './stacks';
import { openTracks } from './tracks';
import { openHeatmap, openMatte, openOverlay, openProres } from './videos';
import { openYolo } from './yolo';
import { openYoutubeVis } from './youtube-vis';

export const WRITERS: Record<FormatName, OpenWriter> = {
  masks: openMasks,
  probability: openProbability,
  interval: openInterval,
  binary: openBinary,
  cutouts: openCutouts,
  frames: openFrames,
  alpha: openAlpha,
  'soft-cutouts': openSoftCutouts,
  exr: openExr,
  matte: openMatte,
  prores: openProres,
  tiff: openTiff,
  npy: openNpy,
  overlay: openOverlay,
  heatmap: openHeatmap,
  coco: openCoco,
  'youtube-vis': openYoutubeVis,
  yolo: openYolo,
  mot: openMot,
  cvat: openCvat,
  'cvat-xml': openCvatXml,
  ctc: openCtc,
  rois: openRois,
  measurements: openMeasurements,
  tracks: openTracks,
};
