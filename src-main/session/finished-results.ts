import { asShot } from '../export/exposure';
import { Finisher } from '../export/finisher';
import { cutout, softCutout } from '../export/pictures';
import { changesMask, type FinishedObject } from '../matte/finish';
import type { Clip } from '../media/clip';
import type { FrameMaps, Measurement, Sketch } from '../segment/result';
import type { View } from '../segment/settings';
import type { Cutout, CutoutEdge } from './contract';
import type { ShownResults } from './shown-results';

interface Unfinished {
  readonly clip: Clip;
  readonly results: { readonly frame: Clip['read'] };
  readonly shown: ShownResults;
  readonly view: View;
  readonly content: { readonly objects: readonly FinishedObject[] };
}

/** The window asks for two frames at a time. */
const THREADS = 2;

/** The shown results with each object's finish, made by the code that exports them. */
export class FinishedResults {
  private readonly finisher: Finisher;
  private readonly measured = new Map<number, { version: string; measurements: readonly Measurement[] }>();

  constructor(
    private readonly work: Unfinished,
    threads = THREADS,
  ) {
    this.finisher = new Finisher(Math.min(threads, THREADS));
  }

  async maps(frame: number): Promise<FrameMaps | null> {
    const { shown, view, content } = this.work;
    const version = this.versionOf(frame);
    const found = await shown.maps(frame, view);
    const maps = found && (await this.finisher.maps(found, content.objects));
    if (maps) this.measured.set(frame, { version, measurements: maps.measurements });
    return maps;
  }

  /** Null where a finish would change it. */
  async sketch(frame: number): Promise<Sketch | null> {
    const { shown, view, content } = this.work;
    return content.objects.some(changesMask) ? null : shown.sketch(frame, view);
  }

  async measure(frame: number): Promise<readonly Measurement[] | null> {
    const { shown, view, content } = this.work;
    if (!content.objects.some(changesMask)) return shown.measure(frame, view);
    const known = this.measured.get(frame);
    if (known?.version === this.versionOf(frame)) return known.measurements;
    return (await this.maps(frame))?.measurements ?? null;
  }

  async cutouts(frame: number, edge: CutoutEdge): Promise<Cutout[] | null> {
    const { clip, shown, view, content } = this.work;
    const [found, pixels] = await Promise.all([shown.maps(frame, view), this.work.results.frame(frame)]);
    if (!found) return null;
    const shot = await asShot(clip, frame, pixels);
    // The window shows sRGB.
    const picture = shot.colourSpace ? pixels : shot;
    const objects = found.objects.map(({ id }) => ({
      id,
      finish: content.objects.find((own) => own.id === id)?.finish,
    }));
    const images =
      edge === 'soft'
        ? (await this.finisher.mattes(pixels, found, objects, picture)).map((matte) =>
            softCutout(found, matte),
          )
        : await this.finisher
            .maps(found, objects)
            .then((maps) => objects.map((_, i) => cutout(maps, i, picture)));
    return images.map(({ box, data }, i) => ({ id: objects[i].id, box, data }));
  }

  close(): Promise<void> {
    return this.finisher.close();
  }

  private versionOf(frame: number): string {
    const { shown, view } = this.work;
    return `${shown.info.revisions[frame]} ${view.threshold} ${view.level}`;
  }
}
