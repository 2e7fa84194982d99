// What `import ... from 'eigenmask'` gives.
import type { IdPlane } from './marks/id-plane';
import type * as result from './segment/result';

export { InputError } from './input-error';

export type { Edge, Graph } from './graph/graph';
export { neighbourGraph, type NeighbourOptions } from './graph/neighbours';
export type { ComponentDiagnostics } from './predict/fit-component';
export type { PredictOptions } from './predict/options';
export { predictLabels, type Prediction } from './predict/predict-labels';

export { exportResult, type ResultExport } from './pipeline/export';
export { readMarks } from './pipeline/gather-marks';
export type { ExportOptions, JobProgress, MarksRequest, SegmentRequest } from './pipeline/request';
export { segment, type SegmentedClip } from './pipeline/segment';

export { OutputExistsError } from './export/export-result';
export { EXPORT_FORMATS } from './export/formats';
export type { DoubtfulStep, Lineage, Track } from './culture/lineage';
export type { Box } from './geometry';
export type { ClipMarks } from './marks/marks';
export { BACKGROUND, UNMARKED, type FrameMarks, type Marks } from './marks/planes';
export type { Clip, Frame } from './media/clip';
export { clipFromArrays, type ArrayLayout } from './media/from-arrays';
export { openClip } from './media/open-clip';
export { openProject } from './project/open-project';
export { fullPlane } from './segment/planes';
export type { Measurement, ObjectMaps, Presence, Warning } from './segment/result';
export type { SegmenterOptions } from './segment/options';
export { Segmenter } from './segment/segmenter';
export { DEFAULT_SETTINGS, type Settings } from './segment/settings';

// Masks are bytes up to id 254. A program that may meet more objects gives `IdPlane` as `Ids`.
export type { IdPlane };
export type FrameMaps<Ids extends IdPlane = Uint8Array> = result.FrameMaps<Ids>;
export type RunOptions<Ids extends IdPlane = Uint8Array> = result.RunOptions<Ids>;
export type Segmentation<Ids extends IdPlane = Uint8Array> = result.Segmentation<Ids>;
export type Sketch<Ids extends IdPlane = Uint8Array> = result.Sketch<Ids>;
