import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../input-error';
import type { ClipMarks } from '../marks/marks';
import type { Clip } from '../media/clip';
import { canSegment, type Content } from '../project/content';
import type { ProjectSource } from '../project/format';
import type { Segmentation } from '../segment/result';
import { Segmenter } from '../segment/segmenter';
import { usesColourKey } from '../segment/settings';
import type { RunInfo } from './contract';
import { KeptResults } from './kept-results';
import { warmUpMarks } from './warm-up';
import { Runner } from './runner';
import type { SavedWork } from './saved-work';
import { ShownResults } from './shown-results';

export interface RunSurroundings {
  readonly threads?: number;
  isLive(): boolean;
  onChange(urgent: boolean): void;
  onProblem(message: string): void;
}

/** What the results follow. */
interface Followed {
  readonly content: Content;
  readonly focus: number;
  readonly file: SavedWork;
}

/** What a run depends on. */
const inputsOf = ({ marks, settings }: Content): unknown => [marks, { ...settings, threshold: 0, level: 0 }];

function withoutPins(content: Content): Content {
  const said = content.marks.objects
    .map((object) => ({ ...object, pins: undefined }))
    .filter(
      ({ prompts, locks, span, parent }) => prompts.size + locks.size > 0 || span || parent !== undefined,
    );
  return { ...content, marks: { ...content.marks, objects: said } };
}

const finishesOf = ({ objects }: Content): unknown =>
  objects.flatMap(({ id, finish }) => (finish ? [[id, finish]] : []));

const withoutLocks = ({ objects, background }: ClipMarks): unknown => [
  background,
  objects.map(({ id, prompts, span, parent }) => [id, prompts, span, parent]),
];

/** The results for one clip's frames: decides when they are out of date, when to run, and when to keep them. */
export class Results {
  readonly shown: ShownResults;
  /** Decodes a frame once for the screen and for runs. */
  readonly frame: Clip['read'];
  readonly choices: Segmenter['choices'];
  readonly expectMark: Segmenter['expectMark'];
  readonly anticipate: Segmenter['anticipate'];
  private readonly runner: Runner;
  private readonly kept: KeptResults;
  private isWatched = false;

  constructor(
    source: ProjectSource,
    private readonly clip: Clip,
    private readonly work: Followed,
    private readonly surroundings: RunSurroundings,
  ) {
    this.kept = new KeptResults(source, clip, surroundings.onProblem);
    const segmenter = new Segmenter(this.kept.recordedClip, { threads: surroundings.threads });
    this.frame = (index) => segmenter.frame(index);
    this.choices = (...question) => segmenter.choices(...question);
    this.expectMark = () => segmenter.expectMark();
    this.anticipate = (...click) => segmenter.anticipate(...click);
    this.shown = new ShownResults(clip.stems.length);
    this.runner = new Runner(segmenter, this.shown, surroundings.onChange, () => this.keep());
  }

  get runInfo(): RunInfo {
    return this.runner.info;
  }

  /** Shows the results that were kept with the project, if they are those of its frames, marks and settings. */
  async restore(signal: AbortSignal): Promise<void> {
    const onDamage = (): void => {
      this.shown.clear();
      this.keepUp();
      this.surroundings.onChange(true);
    };
    const result = await this.kept.read(this.work.file.path, this.work.content, onDamage, signal);
    if (result) this.shown.finish(result);
  }

  /** Keeps a complete result beside the project, if it is that of the saved marks. */
  keep(): void {
    const { file, content } = this.work;
    const { complete } = this.shown;
    if (file.path && complete && file.hasSameResult) this.kept.write(file.path, content, complete);
  }

  /** Call after each change of the content. */
  follow(before: Content, after: Content): void {
    if (!isDeepStrictEqual(finishesOf(before), finishesOf(after))) this.shown.revise();
    // Checking a found object pins it where it is, which is no reason for a run.
    const compared =
      before.checks === after.checks ? inputsOf : (content: Content) => inputsOf(withoutPins(content));
    const sameInputs = isDeepStrictEqual(compared(before), compared(after));
    // Kept results are maps, not draws, so they cannot follow the threshold or the level.
    const outdated =
      this.kept.holds(this.shown.complete) && !isDeepStrictEqual(before.settings, after.settings);
    if (sameInputs && !outdated) return;
    const byLocksAlone = isDeepStrictEqual(
      [withoutLocks(before.marks), before.settings],
      [withoutLocks(after.marks), after.settings],
    );
    this.runner.stop('idle');
    if (canSegment(after)) this.shown.markStale({ byLocksAlone });
    else this.shown.clear();
    // Without the draws there is no other way to answer the view.
    if (sameInputs) this.run();
    else this.keepUp();
  }

  /** With live updates on, starts a run unless there is nothing to find or it is found. */
  keepUp(): void {
    if (this.surroundings.isLive() && this.canRun && !this.shown.complete) this.run();
  }

  run(): void {
    const { content, focus } = this.work;
    if (this.runner.info.status === 'running') this.runner.isPreview = false;
    else this.runner.start(content.marks, content.settings, focus);
  }

  preview(frame: number): void {
    if (this.runner.info.status === 'running' || this.shown.isFresh(frame) || !this.canRun) return;
    this.runner.start(this.work.content.marks, this.work.content.settings, frame, true);
  }

  /** The first call shows that someone is looking, and may soon click. */
  followFocus(): void {
    this.runner.follow(this.work.focus);
    if (!this.isWatched) this.runner.warmUp(warmUpMarks(this.work.focus, this.clip), this.work.focus);
    this.isWatched = true;
  }

  cancelRun(): void {
    if (this.runner.info.status === 'running') this.runner.stop('cancelled');
  }

  /** The result for the present marks, running first if need be; null if that is cancelled. */
  async complete(): Promise<Segmentation | null> {
    if (!this.shown.complete) this.run();
    await this.runner.settled();
    const { info } = this.runner;
    if (!this.shown.complete && info.status === 'failed') throw new InputError(info.message);
    return this.shown.complete ?? null;
  }

  async close(): Promise<void> {
    this.runner.stop('idle');
    await this.kept.close();
    await this.runner.close();
  }

  private get canRun(): boolean {
    const { content } = this.work;
    // Between picking the key colour and the background's, a run could only fail.
    const halfKeyed = content.settings.keyColor && !usesColourKey(content.settings);
    return !halfKeyed && canSegment(content);
  }
}
