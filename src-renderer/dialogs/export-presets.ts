import type { FormatChoice } from '../engine';

export interface Preset {
  readonly label: string;
  readonly purpose: string;
  readonly formats: readonly string[];
}

/** The first has the formats that suit the clip when nothing is known of their use. */
export function presetsAmong(choices: readonly FormatChoice[]): Preset[] {
  const usual = choices.filter(({ isDefault }) => isDefault).map(({ id }) => id);
  const isCulture = usual.includes('tracks');
  const lineage = {
    label: 'Lineage',
    purpose: 'For Fiji or a benchmark',
    formats: ['ctc', 'rois', 'measurements', 'tracks'],
  };
  return [
    { label: 'Standard', purpose: 'For your own scripts', formats: usual },
    {
      label: 'Training data',
      purpose: 'To train or test a model',
      formats: ['masks', 'frames', 'coco', 'yolo'],
    },
    { label: 'Editing', purpose: 'To composite or grade', formats: ['soft-cutouts', 'matte', 'prores'] },
    {
      label: 'Measuring',
      purpose: 'For a spreadsheet, Fiji or napari',
      formats: ['measurements', 'tiff', ...(isCulture ? ['tracks'] : [])],
    },
    ...(isCulture ? [lineage] : []),
  ];
}

export const isPreset = (formats: readonly string[], preset: Preset): boolean =>
  [...formats].sort().join() === [...preset.formats].sort().join();
