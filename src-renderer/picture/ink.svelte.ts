import { BACKGROUND, commonBox, enclosingBox, inkOf, NO_BOX, rasterise, UNMARKED } from '../engine';
import type { Box, Drawing, Ink } from '../engine';
import type { Scene } from '../state/scene.svelte';
import { Bitmap } from './bitmap';
import { clickRadius, clicksIn } from './clicks';
import { pixelOf, removalInk } from './colours';
import type { Layer, Layers } from './layers.svelte';
import { boxAround, layered, type Patch } from './maps';

/** In pixels, on each side of wet paint. */
const ROOM = 96;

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

const removes = (effect: Effect): boolean => effect.kind === 'exclude' || effect.kind === 'remove';

/** The value in a plane of strokes whose colour shows the effect. */
export function valueOf(effect: Effect): number {
  if (effect.kind !== 'paint') return inkOf(effect.id);
  if (typeof effect.ink === 'number') return inkOf(effect.ink);
  return effect.ink === 'erase' ? UNMARKED : BACKGROUND;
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

  private readonly strokes = $derived.by((): Patch => {
    const { strokes = new Uint8Array(0), strokesBox = NO_BOX } = this.scene.marks ?? {};
    return { box: strokesBox, values: strokes };
  });

  /** What was said not to be one of the shown objects, each in that object's value. */
  private readonly removals = $derived.by(() =>
    (this.scene.marks?.excluded ?? [])
      .filter(({ id }) => this.layers.palette[id] !== 0)
      .map(({ id, box, pixels }): Patch => ({
        box,
        values: Uint16Array.from(pixels, (on) => on && inkOf(id)),
      })),
  );

  private readonly removalInks = $derived.by(() => {
    const pixels = new Uint32Array(this.layers.inks.length);
    for (const { id, color } of this.layers.shownObjects) pixels[inkOf(id)] = pixelOf(removalInk(color));
    return pixels;
  });

  readonly clicks = $derived.by(() =>
    [...this.removals, this.strokes].flatMap((patch) =>
      clicksIn(patch.values, patch.box, this.clickRadius)
        .filter(({ value }) => this.layers.inks[value] !== 0)
        .map((click) => ({ ...click, removes: patch !== this.strokes })),
    ),
  );

  /** It covers only the paint, and some room for a stroke to grow in: a large frame would take long to fill. */
  private readonly whole = $derived.by((): Layer => {
    const { bitmap, scene, strokes, removals } = this;
    const wet = this.wet.filter(({ frame }) => frame === scene.frame);
    const box = boxAround([
      strokes,
      ...removals,
      ...wet.map(({ shape }) => ({ box: this.boxOf(shape, ROOM) })),
    ]);
    bitmap.write(box, (pixels) => {
      const [{ inks }, { removalInks }] = [this.layers, this];
      const [painted, removed] = [layered([strokes], box).values, layered(removals, box).values];
      for (let i = 0; i < pixels.length; i++) pixels[i] = inks[painted[i]] || removalInks[removed[i]];
      for (const { shape, effect } of wet) this.fill(shape, effect);
    });
    return bitmap.isEmpty ? null : { bitmap };
  });

  get layer(): Layer {
    void this.extensions;
    return this.whole;
  }

  get isWet(): boolean {
    return this.wet.length > 0;
  }

  /** How an object was marked here, whether to add or to remove. */
  gesturesOf(id: number): { clicks: number; hasStrokes: boolean } {
    const clicks = this.clicks.filter(({ value }) => value === inkOf(id)).length;
    let area = 0;
    for (const { values } of [this.strokes, ...this.removals])
      for (const value of values) if (value === inkOf(id)) area++;
    return { clicks, hasStrokes: area > clicks * (2 * this.clickRadius + 1) ** 2 };
  }

  add(paint: WetPaint): void {
    this.wet = [...this.wet, paint];
  }

  /** Draws the newest part of a stroke that was added, without going over the rest again. */
  extend({ frame, effect }: WetPaint, part: Drawing): void {
    if (frame !== this.scene.frame) return;
    const [own, held] = [this.boxOf(part, 0), this.whole?.bitmap.box ?? NO_BOX];
    const { width, height } = enclosingBox(own, held);
    if (width > held.width || height > held.height) return void (this.wet = [...this.wet]);
    this.fill(part, effect);
    this.bitmap.flush(own.y - held.y, own.height);
    this.extensions++;
  }

  remove(paint: WetPaint): void {
    this.wet = this.wet.filter((other) => other !== paint);
  }

  private boxOf({ points }: Drawing, room: number): Box {
    const boxes = points.map((point) => {
      const reach = Math.ceil(room + 2 + ('radius' in point ? point.radius : 0));
      return {
        x: Math.floor(point.x) - reach,
        y: Math.floor(point.y) - reach,
        width: 2 * reach,
        height: 2 * reach,
      };
    });
    return commonBox(boxes.reduce(enclosingBox), this.frameBox);
  }

  private fill(shape: Drawing, effect: Effect): void {
    const [pixel, { box, pixels }, { width }] = [
      (removes(effect) ? this.removalInks : this.layers.inks)[valueOf(effect)],
      this.bitmap,
      this.frameBox,
    ];
    rasterise(shape, this.frameBox, (start, end) => {
      const at = (Math.floor(start / width) - box.y) * box.width + (start % width) - box.x;
      pixels.fill(pixel, at, at + end - start);
    });
  }
}
