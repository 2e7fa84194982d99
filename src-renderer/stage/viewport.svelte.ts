import type { Point, Size } from '../geometry';
import { fitted, nextStop, panned, zoomed, type Camera } from './camera';

/** Zoom and pan. All panes share it, which is what links them. */
export class Viewport {
  /** In screen pixels. */
  pane = $state.raw<Size>({ width: 1, height: 1 });
  /** Null while the frame is fitted to the pane. */
  private chosen = $state.raw<Camera | null>(null);

  constructor(private readonly frame: Size) {}

  readonly camera = $derived.by(() => this.chosen ?? fitted(this.frame, this.pane));

  fit(): void {
    this.chosen = null;
  }

  zoomTo(scale: number, anchor?: Point | null): void {
    this.chosen = zoomed(this.camera, scale, anchor ?? this.camera.centre, this.frame, this.pane);
  }

  zoomStep(direction: 1 | -1, anchor: Point | null): void {
    this.zoomTo(nextStop(this.camera.scale, direction), anchor);
  }

  pan(by: Point): void {
    this.chosen = panned(this.camera, by, this.frame);
  }
}
