import { BACKGROUND, rasterise, UNMARKED, type Box, type Ink, type Shape } from '../engine';
import type { Scene } from '../state/scene.svelte';
import { Bitmap } from './bitmap';
import type { Layer, Layers } from './layers.svelte';
import { colourIn } from './maps';

/** A shape on a frame. The points of a stroke grow while it is being drawn. */
export interface Paint {
  readonly frame: number;
  readonly ink: Ink;
  readonly shape: Shape;
}

const valueOf = (ink: Ink): number => (ink === 'erase' ? UNMARKED : ink === 'background' ? BACKGROUND : ink);

/** The frame's strokes, with those on top that the session has not yet answered: they show at once. */
export class InkLayer {
  private wet = $state.raw<readonly Paint[]>([]);
  private extensions = $state(0);
  private readonly bitmap = new Bitmap();

  constructor(
    private readonly scene: Scene,
    private readonly layers: Layers,
    private readonly frameBox: Box,
  ) {}

  private readonly whole = $derived.by((): Layer => {
    const { bitmap, scene } = this;
    const strokes = scene.marks?.strokes;
    const wet = this.wet.filter(({ frame }) => frame === scene.frame);
    if (!strokes && wet.length === 0) return null;
    bitmap.write(this.frameBox, (pixels) => {
      if (strokes) colourIn(strokes, this.layers.palette, pixels);
      else pixels.fill(0);
      for (const { shape, ink } of wet) this.fill(shape, ink);
    });
    return { bitmap };
  });

  get layer(): Layer {
    void this.extensions;
    return this.whole;
  }

  get isWet(): boolean {
    return this.wet.length > 0;
  }

  add(paint: Paint): void {
    this.wet = [...this.wet, paint];
  }

  /** Draws the newest part of a stroke that was added, without going over the rest again. */
  extend({ frame, ink }: Paint, part: Shape): void {
    if (frame !== this.scene.frame || !this.whole) return;
    const { top, bottom } = this.fill(part, ink);
    if (top <= bottom) this.bitmap.flush(top, bottom - top + 1);
    this.extensions++;
  }

  remove(paint: Paint): void {
    this.wet = this.wet.filter((other) => other !== paint);
  }

  private fill(shape: Shape, ink: Ink): { top: number; bottom: number } {
    const pixel = this.layers.palette[valueOf(ink)];
    let [first, last] = [Infinity, -1];
    rasterise(shape, this.frameBox, (start, end) => {
      this.bitmap.pixels.fill(pixel, start, end);
      first = Math.min(first, start);
      last = Math.max(last, start);
    });
    return { top: Math.floor(first / this.frameBox.width), bottom: Math.floor(last / this.frameBox.width) };
  }
}
