import type { CutoutEdge } from '../engine';
import type { INTERVAL_SCALES } from '../picture/colours';
import { NEUTRAL, type Tone } from '../picture/tone';
import { link } from './link.svelte';
import { usualLaneRows } from './window-size';

export const VIEWS = {
  overlay: 'Overlay',
  outline: 'Outline',
  probability: 'Probability',
  mask: 'Mask',
  interval: 'Uncertainty',
  cutout: 'Cut-out',
  split: 'Side by side',
} as const;

export type ViewName = keyof typeof VIEWS;
/** What one pane can show. */
export type PaneView = Exclude<ViewName, 'split'>;
export type PlotTab = 'objects' | 'lineage' | 'sampler';

/** How the work is looked at. None of it changes a result. */
export class Display {
  view = $state<ViewName>('overlay');
  overlayOpacity = $state(0.4);
  mapOpacity = $state(0.8);
  showStrokes = $state(true);
  showBounds = $state(false);
  /** Whether the chosen object is shown alone. */
  solo = $state(false);
  /** How many lanes the timeline has room for. Were it to grow with the objects, the picture would move under the pointer. */
  laneRows = $derived(usualLaneRows());
  intervalScale = $state<keyof typeof INTERVAL_SCALES>('safe');
  /** The width of interval at which the heatmap's scale ends. */
  intervalTop = $state(0.5);
  /** Whether the heatmap dims the thin band that every outline has. */
  dimsOutlines = $state(true);
  edge = $state<CutoutEdge>('soft');
  /** What lies behind the cut-outs. Over `matte` they are white on black. */
  backdrop = $state<'checks' | 'colour' | 'matte'>('checks');
  backdropColour = $state('#00b140');
  tone = $state.raw<Tone>(NEUTRAL);
  plots = $state<PlotTab | null>(null);
  /** The session's, except while its slider is being dragged. */
  threshold = $derived(link.state.settings.threshold);

  /** The kind of cut-out that is on show, if any. */
  readonly shownEdge = $derived(this.view === 'cutout' ? this.edge : null);

  cycleView(step: number): void {
    const views = Object.keys(VIEWS) as ViewName[];
    this.view = views.at((views.indexOf(this.view) + step) % views.length)!;
  }
}
