import { clamp, type Point } from '../geometry';
import type { Editor } from '../state/editor.svelte';
import { originOf } from './camera';
import type { Button, Sample } from './gestures.svelte';

/** In CSS pixels: one step, unless it is a fine one, and how near the pane's edge the picture starts to move. */
const STEP = 12;
const MARGIN = 16;
const DIRECTIONS: Record<string, Point> = {
  Left: { x: -1, y: 0 },
  Right: { x: 1, y: 0 },
  Up: { x: 0, y: -1 },
  Down: { x: 0, y: 1 },
};

/** A pointer for the keyboard. It gives the gestures what a mouse would, so every tool works with it. */
export class Crosshair {
  /** The centre of a pixel of the frame; null until a key has moved it, and again once the mouse moves. */
  point = $state.raw<Point | null>(null);
  /** Whether its button is being held, for a box, a stroke or a lasso. */
  isDown = $state(false);

  constructor(private readonly editor: Pick<Editor, 'clip' | 'gestures' | 'viewport'>) {}

  /** What this key does with it, if anything. */
  actionOf(chord: string): (() => void) | null {
    const [, fine, way] = /^Alt\+(Shift\+)?Arrow(\w+)$/.exec(chord) ?? [];
    if (way) return () => this.move(DIRECTIONS[way], Boolean(fine));
    const [enter, holds, removes] = /^(Ctrl\+)?(Shift\+)?Enter$/.exec(chord) ?? [];
    return enter && this.point ? () => this.press(removes ? 'other' : 'main', Boolean(holds)) : null;
  }

  hide(): void {
    if (this.isDown) this.editor.gestures.cancel();
    [this.point, this.isDown] = [null, false];
  }

  private move(direction: Point, isFine: boolean): void {
    const { clip, gestures, viewport } = this.editor;
    const from = this.point ?? gestures.hover ?? viewport.camera.centre;
    const step = isFine ? 1 : Math.max(1, Math.round((STEP * devicePixelRatio) / viewport.camera.scale));
    const along = (axis: keyof Point, length: number): number =>
      clamp(Math.floor(from[axis]) + direction[axis] * step, 0, length - 1) + 0.5;
    this.point = { x: along('x', clip.width), y: along('y', clip.height) };
    const [{ screen }, { pane }] = [this.sample, viewport];
    const back = (at: number, length: number): number =>
      at < 0 || at > length ? clamp(at, MARGIN, length - MARGIN) - at : 0;
    const by = { x: back(screen.x, pane.width), y: back(screen.y, pane.height) };
    if (by.x || by.y) viewport.pan(by);
    gestures.move(this.sample);
  }

  private press(button: Button, holds: boolean): void {
    const { gestures } = this.editor;
    if (!this.isDown) gestures.press(this.sample, button);
    this.isDown = holds && !this.isDown;
    if (!this.isDown) gestures.release();
  }

  private get sample(): Sample {
    const [{ camera, pane }, point] = [this.editor.viewport, this.point!];
    const origin = originOf(camera, pane);
    const screen = { x: origin.x + point.x * camera.scale, y: origin.y + point.y * camera.scale };
    return { point, screen, pressure: null };
  }
}
