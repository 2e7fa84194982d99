import { BACKGROUND, boxOfFrame, contoursOf, inkOf, type Box, type IdPlane } from '../engine';
import { indexIn, type Point } from '../geometry';
import type { Culture } from '../lineage/culture.svelte';
import type { Display } from '../state/display.svelte';
import { covers } from '../state/lanes';
import { link } from '../state/link.svelte';
import type { Scene } from '../state/scene.svelte';
import type { Tools } from '../state/tools.svelte';
import { Bitmap } from './bitmap';
import { BACKGROUND_INK, INTERVAL_SCALES, pixelOf, PROBABILITY_SCALE } from './colours';
import { cornersCut } from './contours';
import { layCutouts } from './cutouts';
import { outlineReach, withThinBandsDimmed } from './disputes';
import { boxAround, colourIn, cropTo, levelsIn, maskIn, withObjectsOf } from './maps';
import { desaturate, develop } from './tone';

/** A new wrapper for each new content, since the bitmap itself is reused. */
export type Layer = { readonly bitmap: Bitmap } | null;

export interface Outline {
  readonly id: number;
  readonly path: Path2D;
  readonly color: string;
  /** The top of its main part. */
  readonly top: Point;
}

/** The parts of the picture on screen. Each is made when a view needs it, and again only as its inputs change. */
export class Layers {
  private readonly bitmaps: Record<string, Bitmap> = {};

  constructor(
    private readonly scene: Scene,
    private readonly display: Display,
    private readonly tools: Tools,
    private readonly culture: Culture,
    private readonly frameBox: Box,
  ) {}

  readonly shownObjects = $derived.by(() =>
    link.state.objects.filter(({ id, hidden }) =>
      this.display.solo ? id === this.tools.object?.id : !hidden && this.culture.shows(id),
    ),
  );

  /** The pixel for each value of a mask; transparent for a hidden object. */
  readonly palette = $derived.by(() => {
    const pixels = new Uint32Array(2 ** 16);
    for (const { id, color } of this.shownObjects) pixels[id] = pixelOf(color);
    return pixels;
  });

  /** Likewise for strokes. */
  readonly inks = $derived.by(() => {
    const pixels = this.palette.slice();
    pixels[inkOf(BACKGROUND)] ||= pixels[BACKGROUND];
    pixels[BACKGROUND] = pixelOf(BACKGROUND_INK);
    return pixels;
  });

  // Hidden objects still claim their pixels, as they do in an export.
  private readonly maps = $derived.by(() => this.scene.maps?.objects ?? []);
  readonly shownMaps = $derived(this.maps.filter(({ id }) => this.palette[id] !== 0));
  /** A key mask stands in for its objects' result until that has taken it up, so an edit by hand shows at once. */
  private readonly standIn = $derived.by(() =>
    this.scene.status === 'stale' ? this.scene.marks?.mask : undefined,
  );
  private readonly box = $derived.by(() => {
    // A mask that was grown reaches past its maps.
    const masks = this.scene.measurements.flatMap(({ bounds }) => (bounds ? [{ box: bounds }] : []));
    return this.standIn ? this.frameBox : boxAround([...this.maps, ...masks]);
  });

  /** The session's mask. While the threshold is being moved it is cut here, for all but the locked objects. */
  private readonly computed = $derived.by(() => {
    const { maps, frame } = this.scene;
    if (!maps) return new Uint8Array(0);
    const own = cropTo(this.box, maps.ids, maps.width);
    if (maps.threshold === this.display.threshold) return own;
    const locked = link.state.lanes.filter(({ locks }) => covers(locks, frame)).map(({ id }) => id);
    return withObjectsOf(this.maskOf('probability'), own, locked);
  });

  private readonly ids = $derived.by(() => {
    if (!this.standIn) return this.computed;
    const keyed = link.state.lanes
      .filter(({ keys }) => keys.some(({ frame, kind }) => frame === this.scene.frame && kind === 'mask'))
      .map(({ id }) => id);
    return withObjectsOf(this.computed, this.standIn, keyed);
  });

  readonly photo = $derived.by(() => {
    const { picture } = this.scene;
    return (
      picture &&
      this.layer('photo', boxOfFrame(picture), (pixels) => develop(picture, this.display.tone, pixels))
    );
  });
  /** For under a map, where the only colours should be those of its legend. */
  readonly greyPhoto = $derived.by(() => {
    const { photo } = this;
    return (
      photo &&
      this.layer('grey', photo.bitmap.box, (pixels) => {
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
  readonly cutouts = $derived.by(() => {
    const shown = this.scene.maps?.cutouts?.objects.filter(({ id }) => this.palette[id] !== 0) ?? [];
    const box = boxAround(shown);
    return this.layer('cutouts', box, (pixels) =>
      layCutouts(box, shown, this.display.backdrop === 'matte', pixels),
    );
  });
  readonly probability = $derived(this.heat('probability', 1, PROBABILITY_SCALE.pixels));
  readonly interval = $derived.by(() =>
    this.heat('interval', this.display.intervalTop, INTERVAL_SCALES[this.display.intervalScale].pixels),
  );
  readonly outlines = $derived(this.outlinesOf(this.ids));
  readonly sketch = $derived.by(() => {
    const { sketch } = this.scene;
    return sketch && this.outlinesOf(sketch.ids, boxOfFrame(sketch), sketch.step);
  });
  readonly inner = $derived(this.outlinesOf(this.maskOf('lower')));
  readonly outer = $derived(this.outlinesOf(this.maskOf('upper')));

  /** The id of the object that is shown at a point, if any. */
  objectAt(point: Point): number | null {
    const id = this.ids[indexIn(this.box, point) ?? -1];
    return id && this.palette[id] !== 0 ? id : null;
  }

  private maskOf(plane: 'probability' | 'lower' | 'upper'): IdPlane {
    return maskIn(this.box, this.maps, this.display.threshold, plane);
  }

  private layer(name: string, box: Box, fill: (pixels: Uint32Array) => void): Layer {
    const bitmap = (this.bitmaps[name] ??= new Bitmap());
    bitmap.write(box, fill);
    return bitmap.isEmpty ? null : { bitmap };
  }

  private heat(plane: 'probability' | 'interval', top: number, colours: Uint32Array): Layer {
    const exact = levelsIn(this.box, this.shownMaps, plane, top);
    const dims = plane === 'interval' && this.display.dimsOutlines;
    const levels = dims ? withThinBandsDimmed(exact, this.box, outlineReach(this.frameBox)) : exact;
    return this.layer(plane, this.box, (pixels) => colourIn(levels, colours, pixels));
  }

  private outlinesOf(mask: IdPlane, box = this.box, step = 1): Outline[] {
    const contours = contoursOf(mask, box);
    return this.shownObjects.flatMap(({ id, color }) => {
      const loops = contours.get(id)?.map((loop) => (step > 1 ? cornersCut(loop, step) : loop));
      if (!loops) return [];
      const path = new Path2D();
      for (const loop of loops) {
        path.moveTo(loop[0], loop[1]);
        for (let i = 2; i < loop.length; i += 2) path.lineTo(loop[i], loop[i + 1]);
        path.closePath();
      }
      // A loop starts and ends on its top edge.
      const longest = loops.reduce((a, b) => (b.length > a.length ? b : a));
      return { id, path, color, top: { x: (longest[0] + longest.at(-2)!) / 2, y: longest[1] } };
    });
  }
}
