import { BACKGROUND, rasterise, UNMARKED, type Box, type Ink, type Drawing } from '../engine';
import type { Scene } from '../state/scene.svelte';
import { Bitmap } from './bitmap';
import { clickRadius, clicksIn } from './clicks';
import type { Layer, Layers } from './layers.svelte';
import { colourIn } from './maps';

/** What a shape does: leave paint, say "not this object", or change that object's mask by hand. */
export type Effect =
  | { readonly kind: 'paint'; readonly ink: Ink }
  | { readonly kind: 'exclude' | 'add' | 'remove'; readonly id: number };

/** A shape on a frame. The points of a stroke grow while it is being drawn. */
export interface WetPaint {
  readonly frame: number;
  readonly effect: Effect;
  readonly shape: Drawing;
}

export function objectOf(effect: Effect): number | null {
  if (effect.kind !== 'paint') return effect.id;
  return typeof effect.ink === 'number' ? effect.ink : null;
}

/** The value in a plane of strokes whose colour shows the effect. */
export function valueOf(effect: Effect): number {
  if (effect.kind !== 'paint') return effect.kind === 'add' ? effect.id : BACKGROUND;
  return objectOf(effect) ?? (effect.ink === 'erase' ? UNMARKED : BACKGROUND);
}

/** The frame's strokes, with those on top that the session has not yet answered: they show at once. */
export class InkLayer {
  readonly clickRadius: number;
  private wet = $state.raw<readonly WetPaint[]>([]);
  private extensions = $state(0);
  private readonly bitmap = new Bitmap();

  constructor(
    private readonly scene: Scene,
    private readonly layers: Layers,
    private readonly frameBox: Box,
  ) {
    this.clickRadius = clickRadius(frameBox);
  }

  /** The session's strokes, over what was said not to be one of the shown objects. */
  private readonly strokes = $derived.by(() => {
    const { strokes, excluded = [] } = this.scene.marks ?? {};
    const shown = excluded.filter(({ id }) => this.layers.palette[id] !== 0);
    if (shown.length === 0) return strokes;
    const { width, height } = this.frameBox;
    const plane = strokes?.slice() ?? new Uint8Array(width * height);
    for (const { box, pixels } of shown) {
      pixels.forEach((on, i) => {
        if (on) plane[(box.y + Math.floor(i / box.width)) * width + box.x + (i % box.width)] ||= BACKGROUND;
      });
    }
    return plane;
  });

  readonly clicks = $derived.by(() => {
    const all = this.strokes ? clicksIn(this.strokes, this.frameBox, this.clickRadius) : [];
    return all.filter(({ value }) => this.layers.palette[value] !== 0);
  });

  private readonly whole = $derived.by((): Layer => {
    const { bitmap, scene, strokes } = this;
    const wet = this.wet.filter(({ frame }) => frame === scene.frame);
    if (!strokes && wet.length === 0) return null;
    bitmap.write(this.frameBox, (pixels) => {
      if (strokes) colourIn(strokes, this.layers.palette, pixels);
      else pixels.fill(0);
      for (const { shape, effect } of wet) this.fill(shape, effect);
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

  add(paint: WetPaint): void {
    this.wet = [...this.wet, paint];
  }

  /** Draws the newest part of a stroke that was added, without going over the rest again. */
  extend({ frame, effect }: WetPaint, part: Drawing): void {
    if (frame !== this.scene.frame || !this.whole) return;
    const { top, bottom } = this.fill(part, effect);
    if (top <= bottom) this.bitmap.flush(top, bottom - top + 1);
    this.extensions++;
  }

  remove(paint: WetPaint): void {
    this.wet = this.wet.filter((other) => other !== paint);
  }

  private fill(shape: Drawing, effect: Effect): { top: number; bottom: number } {
    const pixel = this.layers.palette[valueOf(effect)];
    let [first, last] = [Infinity, -1];
    rasterise(shape, this.frameBox, (start, end) => {
      this.bitmap.pixels.fill(pixel, start, end);
      first = Math.min(first, start);
      last = Math.max(last, start);
    });
    return { top: Math.floor(first / this.frameBox.width), bottom: Math.floor(last / this.frameBox.width) };
  }
}
