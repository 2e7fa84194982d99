// What `import ... from 'eigenmask'` gives.
export { InputError } from './input-error';

export type { Edge, Graph } from './graph/graph';
export { neighbourGraph, type NeighbourOptions } from './graph/neighbours';
export type { ComponentDiagnostics } from './predict/fit-component';
export type { PredictOptions } from './predict/options';
export { predictLabels, type Prediction } from './predict/predict-labels';

export { BACKGROUND, UNMARKED, type FrameMarks, type Marks } from './marks/planes';
export type { Clip, Frame } from './media/clip';
export { openClip } from './media/open-clip';
export { fullPlane } from './segment/planes';
export type { FrameMaps, Measurement, ObjectMaps, RunOptions, Segmentation } from './segment/result';
export { Segmenter, type SegmenterOptions } from './segment/segmenter';
export { DEFAULT_SETTINGS, type Settings } from './segment/settings';
