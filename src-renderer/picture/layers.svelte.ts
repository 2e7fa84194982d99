import { BACKGROUND, type Box } from '../engine';
import type { Display } from '../state/display.svelte';
import { link } from '../state/link.svelte';
import type { Scene } from '../state/scene.svelte';
import { Bitmap } from './bitmap';
import { BACKGROUND_INK, INTERVAL_SCALES, pixelOf, PROBABILITY_SCALE } from './colours';
import { contoursOf } from './contours';
import { boxAround, colourIn, levelsIn, maskIn } from './maps';
import { desaturate, develop } from './tone';

/** A new wrapper for each new content, since the bitmap itself is reused. */
export type Layer = { readonly bitmap: Bitmap } | null;

export interface Outline {
  readonly path: Path2D;
  readonly color: string;
}

/** The parts of the picture on screen. Each is made when a view needs it, and again only as its inputs change. */
export class Layers {
  private readonly bitmaps: Record<string, Bitmap> = {};

  constructor(
    private readonly scene: Scene,
    private readonly display: Display,
    private readonly frameBox: Box,
  ) {}

  readonly shownObjects = $derived(link.state.objects.filter(({ hidden }) => !hidden));

  /** The pixel for each value of a mask or of strokes; transparent for a hidden object. */
  readonly palette = $derived.by(() => {
    const pixels = new Uint32Array(256);
    for (const { id, color } of this.shownObjects) pixels[id] = pixelOf(color);
    pixels[BACKGROUND] = pixelOf(BACKGROUND_INK);
    return pixels;
  });

  // Hidden objects still claim their pixels, as they do in an export.
  private readonly maps = $derived.by(() => this.scene.maps ?? []);
  readonly shownMaps = $derived(this.maps.filter(({ id }) => this.palette[id] !== 0));
  private readonly box = $derived(boxAround(this.maps));
  private readonly ids = $derived(this.maskOf('probability'));

  readonly photo = $derived.by(() => {
    const { picture } = this.scene;
    return (
      picture && this.layer('photo', this.frameBox, (pixels) => develop(picture, this.display.tone, pixels))
    );
  });
  /** For under a map, where the only colours should be those of its legend. */
  readonly greyPhoto = $derived.by(() => {
    const { photo } = this;
    return (
      photo &&
      this.layer('grey', this.frameBox, (pixels) => {
        pixels.set(photo.bitmap.pixels);
        desaturate(pixels);
      })
    );
  });
  readonly keyMask = $derived.by(() => {
    const mask = this.scene.marks?.mask;
    return mask ? this.layer('key', this.frameBox, (pixels) => colourIn(mask, this.palette, pixels)) : null;
  });
  readonly mask = $derived(
    this.layer('mask', this.box, (pixels) => colourIn(this.ids, this.palette, pixels)),
  );
  readonly probability = $derived(this.heat('probability', 1, PROBABILITY_SCALE.pixels));
  readonly interval = $derived.by(() =>
    this.heat('interval', this.display.intervalTop, INTERVAL_SCALES[this.display.intervalScale].pixels),
  );
  readonly outlines = $derived(this.outlinesOf(this.ids));
  readonly inner = $derived(this.outlinesOf(this.maskOf('lower')));
  readonly outer = $derived(this.outlinesOf(this.maskOf('upper')));

  private maskOf(plane: 'probability' | 'lower' | 'upper'): Uint8Array {
    return maskIn(this.box, this.maps, this.display.threshold, plane);
  }

  private layer(name: string, box: Box, fill: (pixels: Uint32Array) => void): Layer {
    const bitmap = (this.bitmaps[name] ??= new Bitmap());
    bitmap.write(box, fill);
    return bitmap.isEmpty ? null : { bitmap };
  }

  private heat(plane: 'probability' | 'interval', top: number, colours: Uint32Array): Layer {
    const levels = levelsIn(this.box, this.shownMaps, plane, top);
    return this.layer(plane, this.box, (pixels) => colourIn(levels, colours, pixels));
  }

  private outlinesOf(mask: Uint8Array): Outline[] {
    return this.shownObjects.map(({ id, color }) => {
      const path = new Path2D();
      for (const loop of contoursOf(mask, this.box, id)) {
        path.moveTo(loop[0], loop[1]);
        for (let i = 2; i < loop.length; i += 2) path.lineTo(loop[i], loop[i + 1]);
        path.closePath();
      }
      return { path, color };
    });
  }
}
