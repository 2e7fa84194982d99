// What `import ... from 'eigenmask'` gives.
export { InputError } from './input-error';

export { BACKGROUND, UNMARKED, type FrameMarks, type Marks } from './evidence/marks';
export type { Clip, Frame } from './media/clip';
export { fullPlane } from './segment/planes';
export type { FrameMaps, Measurement, ObjectMaps, RunOptions, Segmentation } from './segment/result';
export { Segmenter, type SegmenterOptions } from './segment/segmenter';
export { DEFAULT_SETTINGS, type Settings } from './segment/settings';
