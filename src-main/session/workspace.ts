import { randomUUID } from 'node:crypto';
import { join, parse } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { calibrationOf } from '../export/calibration';
import { InputError } from '../input-error';
import { changedFrames, NO_MARKS, type ClipMarks } from '../marks/marks';
import { lastMarkedFrame, recounted } from '../marks/recount';
import { withoutFlags } from '../media/choices';
import type { Checked, Clip, PlaneSelection } from '../media/clip';
import type { ImportedMarks } from '../media/marks-files';
import { Autosave } from '../project/autosave';
import { canSegment, type Content } from '../project/content';
import { PROJECT_EXTENSION, type ProjectData, type ProjectSource } from '../project/format';
import { History } from '../project/history';
import { openSource } from '../project/open-project';
import { lastWritten, projectData, writeProject } from '../project/project-file';
import type { RecoveryFolder } from '../project/recovery';
import type { Segmentation } from '../segment/result';
import { Segmenter } from '../segment/segmenter';
import { usesColourKey, type View } from '../segment/settings';
import { unusedMarks } from '../segment/warnings';
import type { ClipInfo, SessionState, Warning } from './contract';
import { FinishedResults } from './finished-results';
import { FrameCount } from './frame-count';
import { KeptResults } from './kept-results';
import type { Work } from './open-target';
import { Runner } from './runner';
import { outlineOf } from './shown-marks';
import { ShownResults } from './shown-results';
import { Thumbnails } from './thumbnails';

export interface Surroundings {
  readonly recoveries: RecoveryFolder;
  readonly threads?: number;
  isLive(): boolean;
  onChange(urgent: boolean): void;
  onProblem(message: string): void;
}

export type WorkspaceState = Pick<
  SessionState,
  | 'clip'
  | 'source'
  | 'project'
  | 'objects'
  | 'settings'
  | 'calibration'
  | 'sourceCalibration'
  | 'marked'
  | 'lanes'
  | 'laneResults'
  | 'warnings'
  | 'run'
  | 'result'
>;

/** What a run depends on. */
const inputsOf = ({ marks, settings }: Content): unknown => [marks, { ...settings, threshold: 0, level: 0 }];

const finishesOf = ({ objects }: Content): unknown =>
  objects.flatMap(({ id, finish }) => (finish ? [[id, finish]] : []));

const withoutLocks = ({ objects, background }: ClipMarks): unknown => [
  background,
  objects.map(({ id, prompts, span }) => [id, prompts, span]),
];

/** One open clip: its marks and their history, their file, and the results that follow from them. */
export class Workspace {
  clip!: Clip;
  /** Decodes a frame once for the screen and for runs. */
  frame!: Clip['read'];
  thumbnails!: Thumbnails;
  shown!: ShownResults;
  finished!: FinishedResults;
  count!: FrameCount;
  /** What was said of the masks that were last imported, and the marks before them. */
  private lastImport?: Pick<ImportedMarks, 'warnings' | 'idMap'> & { before: ClipMarks };
  /** The frame that a run answers first. */
  focus = 0;
  path: string | null;
  dirty: boolean;
  private source!: ProjectSource;
  private history: History;
  private runner!: Runner;
  /** Of the parts that were made for an earlier clip. */
  private unmounting: Promise<unknown> = Promise.resolve();
  private readonly autosave: Autosave;
  private info!: ClipInfo;
  private kept!: KeptResults;
  /** What the project file holds; for a new clip, what it was opened with. */
  private saved: Content | null;
  private written: number | null;

  constructor(
    private readonly work: Work,
    private readonly surroundings: Surroundings,
  ) {
    const { clip, source, content } = work;
    this.path = work.path;
    this.written = work.written;
    this.dirty = work.unsaved;
    this.saved = work.unsaved ? null : content;
    this.history = new History(content);
    this.autosave = new Autosave(() => this.writeAutosave(), surroundings.onProblem);
    this.mount(source, clip);
    this.countFrames();
    if (this.dirty) this.autosave.schedule();
  }

  get id(): string {
    return this.work.id;
  }

  get content(): Content {
    return this.history.content;
  }

  get view(): View {
    const { threshold, level } = this.content.settings;
    return { threshold, level };
  }

  get state(): WorkspaceState {
    const { objects, settings, calibration } = this.content;
    const { path, dirty, history, work } = this;
    const suggestedPath = path ?? join(work.folder, `${work.name}.${PROJECT_EXTENSION}`);
    return {
      clip: this.info,
      source: {
        choices: this.clip.choices ?? [],
        counting: this.count.counting,
        warnings: this.sourceWarnings,
      },
      project: { path, suggestedPath, dirty, undo: history.undoLabel, redo: history.redoLabel },
      objects,
      settings,
      calibration,
      sourceCalibration: calibrationOf(this.clip),
      ...outlineOf(this.content),
      laneResults: objects.map(({ id }) => this.shown.laneOf(id)),
      warnings: this.warnings,
      run: this.runner.info,
      result: this.shown.info,
    };
  }

  get warnings(): Warning[] {
    const { marks, settings } = this.content;
    const ofMarks = this.shown.complete?.warnings ?? unusedMarks(marks, settings);
    return [...this.sourceWarnings.map((message) => ({ message })), ...ofMarks];
  }

  /** Shows the results that were kept with the project, if they are those of its frames, marks and settings. */
  async restoreResult(): Promise<void> {
    const result = await this.kept.read(this.path, this.content, () => {
      this.shown.clear();
      this.keepUp();
      this.surroundings.onChange(true);
    });
    if (result) this.shown.finish(result);
  }

  /** Until the import is undone. */
  get imported(): Pick<ImportedMarks, 'warnings' | 'idMap'> | undefined {
    return this.lastImport?.before === this.content.marks ? undefined : this.lastImport;
  }

  importMasks(next: Content, { warnings, idMap }: Pick<ImportedMarks, 'warnings' | 'idMap'>): void {
    this.lastImport = { warnings, idMap, before: this.content.marks };
    this.edit('Import masks', next);
  }

  /** Reads the source another way. Marks stay through a change of channel, which leaves the frames what they are. */
  async choose(name: keyof PlaneSelection, value: string | undefined): Promise<void> {
    const keepsFrames = name === 'channel';
    if (!keepsFrames && lastMarkedFrame(this.content.marks) >= 0)
      throw new InputError(
        'The marks belong to these frames. Clear them first, or open the recording again.',
      );
    // Other axes have other channels and positions.
    const source = {
      ...this.source,
      ...(name === 'axes' && { channel: undefined, position: undefined, legacy: undefined }),
      [name]: value,
    };
    const [old, clip] = [this.clip, await openSource(source)];
    this.count.stop();
    if (!keepsFrames) this.history = new History({ ...this.content, marks: NO_MARKS });
    if (this.path) [this.saved, this.dirty] = [null, true];
    this.unmount();
    this.mount(source, clip);
    this.countFrames();
    this.autosave.schedule();
    this.keepUp();
    await this.unmounting;
    await old.close();
  }

  edit(label: string, next: Content, control?: string): void {
    this.change((history) => history.commit(label, next, control));
  }

  /** Answers with the frame whose marks changed, where there is just one. */
  change(action: (history: History) => void): number | null {
    const before = this.content;
    action(this.history);
    const after = this.content;
    if (after === before) return null;
    const frames = changedFrames(before.marks, after.marks);
    const frame = frames.length === 1 ? frames[0] : null;
    this.focus = frame ?? this.focus;
    this.dirty = !isDeepStrictEqual(after, this.saved);
    this.autosave.schedule();
    if (!isDeepStrictEqual(finishesOf(before), finishesOf(after))) this.shown.revise();
    // Kept results are maps, not draws, so they cannot follow the threshold or the level.
    const outdated =
      this.kept.holds(this.shown.complete) && !isDeepStrictEqual(before.settings, after.settings);
    if (outdated || !isDeepStrictEqual(inputsOf(before), inputsOf(after))) {
      const byLocksAlone = isDeepStrictEqual(
        [withoutLocks(before.marks), before.settings],
        [withoutLocks(after.marks), after.settings],
      );
      this.runner.stop('idle');
      if (canSegment(after)) this.shown.markStale({ byLocksAlone });
      else this.shown.clear();
      // Without the draws there is no other way to answer the view.
      if (outdated && isDeepStrictEqual(inputsOf(before), inputsOf(after))) this.run();
      else this.keepUp();
    }
    return frame;
  }

  /** With live updates on, starts a run unless there is nothing to find or it is found. */
  keepUp(): void {
    if (this.surroundings.isLive() && this.canRun && !this.shown.complete) this.run();
  }

  run(): void {
    void this.kept.identifyFrames();
    if (this.runner.info.status === 'running') this.runner.isPreview = false;
    else this.runner.start(this.content.marks, this.content.settings, this.focus);
  }

  preview(frame: number): void {
    this.focus = frame;
    if (this.runner.info.status === 'running' || this.shown.isFresh(frame) || !this.canRun) return;
    this.runner.start(this.content.marks, this.content.settings, frame, true);
  }

  cancelRun(): void {
    if (this.runner.info.status === 'running') this.runner.stop('cancelled');
  }

  /** The finished result for the present marks, running first if need be; null if that is cancelled. */
  async completeResult(): Promise<Segmentation | null> {
    if (!this.shown.complete) this.run();
    await this.runner.settled();
    const { info } = this.runner;
    if (!this.shown.complete && info.status === 'failed') throw new InputError(info.message);
    return this.shown.complete ?? null;
  }

  /** Whether saving there would replace anything but this work's own file, as it last saw it. */
  async wouldReplace(path: string): Promise<boolean> {
    const written = await lastWritten(path);
    return written !== null && (path !== this.path || written !== this.written);
  }

  async saveTo(path: string): Promise<void> {
    const { content } = this;
    await writeProject(path, this.data());
    this.path = path;
    this.written = await lastWritten(path);
    this.saved = content;
    this.dirty = this.content !== content;
    this.keepResult();
    await this.autosave.flush();
  }

  /** Unsaved work stays in its autosave, to be recovered, unless it is discarded. */
  async close(discard: boolean): Promise<void> {
    if (discard) this.dirty = false;
    this.count.stop();
    this.unmount();
    await this.autosave.flush();
    await this.unmounting;
    await this.clip.close();
  }

  /** Makes all that depends on the clip's frames. */
  private mount(source: ProjectSource, clip: Clip): void {
    const { surroundings, work } = this;
    const { path, width, height, stems, frameRate = null } = clip;
    const segmenter = new Segmenter(clip, { threads: surroundings.threads });
    [this.source, this.clip] = [source, clip];
    this.frame = (index) => segmenter.frame(index);
    this.thumbnails = new Thumbnails(this.frame);
    this.shown = new ShownResults(stems.length);
    this.finished = new FinishedResults(this, surroundings.threads);
    this.runner = new Runner(segmenter, this.shown, surroundings.onChange, () => this.keepResult());
    this.kept = new KeptResults(source, clip, surroundings.onProblem);
    this.focus = Math.min(this.focus, stems.length - 1);
    const exportFolder = join(work.folder, `${work.name}-export`);
    this.info = {
      key: randomUUID(),
      follows: this.info?.key,
      name: work.name,
      path,
      width,
      height,
      stems,
      frameRate,
      exportFolder,
    };
  }

  private unmount(): void {
    const { kept, runner } = this;
    this.thumbnails.close();
    runner.stop('idle');
    this.unmounting = Promise.all([
      this.unmounting,
      this.finished.close(),
      kept.close().then(() => runner.close()),
    ]);
  }

  private countFrames(): void {
    this.count = new FrameCount(this.clip, {
      lastMarked: () => lastMarkedFrame(this.content.marks),
      adopt: (checked) => this.adopt(checked),
      onChange: () => this.surroundings.onChange(true),
      onProblem: this.surroundings.onProblem,
    });
  }

  private adopt({ clip, same, fault }: Checked): void {
    const [before, after] = [this.clip.stems.length, clip.stems.length];
    // A range keeps the project clear of the fault wherever it is opened.
    const first = Number(clip.stems[0]);
    if (fault) this.source = { ...this.source, range: { first, last: first + after - 1 } };
    if (same) return void (this.clip = clip);
    const fitted = (content: Content): Content => ({
      ...content,
      marks: recounted(content.marks, before, after),
    });
    this.history.rewrite(fitted);
    this.saved &&= fitted(this.saved);
    this.unmount();
    this.mount(this.source, clip);
    this.keepUp();
  }

  private get sourceWarnings(): string[] {
    return [
      ...(this.clip.warnings ?? []).map(withoutFlags),
      ...this.count.warnings,
      ...(this.imported?.warnings ?? []),
    ];
  }

  private get canRun(): boolean {
    const { settings } = this.content;
    // Between picking one key colour and the other, a run could only fail.
    const halfKeyed = (settings.keyColor || settings.backgroundColor) && !usesColourKey(settings);
    return !halfKeyed && canSegment(this.content);
  }

  /** Keeps a complete result beside the project, if it is that of the saved marks. */
  private keepResult(): void {
    const { path, saved, content, shown } = this;
    const isSaved =
      saved && isDeepStrictEqual([saved.marks, saved.settings], [content.marks, content.settings]);
    if (path && isSaved && shown.complete) this.kept.write(path, content, shown.complete);
  }

  private data(): ProjectData {
    return projectData(this.source, this.clip, this.content);
  }

  private async writeAutosave(): Promise<void> {
    const { recoveries } = this.surroundings;
    const { id, path } = this;
    if (!this.dirty) return recoveries.remove(id);
    await recoveries.write(id, this.data(), { path, name: path ? parse(path).name : this.work.name });
  }
}
