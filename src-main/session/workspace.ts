import { randomUUID } from 'node:crypto';
import { join, parse } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../input-error';
import { changedFrames, type ClipMarks } from '../marks/marks';
import type { Clip } from '../media/clip';
import { Autosave } from '../project/autosave';
import { canSegment, type Content } from '../project/content';
import { PROJECT_EXTENSION, type ProjectData } from '../project/format';
import { History } from '../project/history';
import { lastWritten, projectData, writeProject } from '../project/project-file';
import type { RecoveryFolder } from '../project/recovery';
import type { Segmentation } from '../segment/result';
import { Segmenter } from '../segment/segmenter';
import { usesColourKey, type View } from '../segment/settings';
import { unusedMarks } from '../segment/warnings';
import type { ClipInfo, SessionState, Warning } from './contract';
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
  | 'project'
  | 'objects'
  | 'settings'
  | 'calibration'
  | 'marked'
  | 'lanes'
  | 'laneResults'
  | 'warnings'
  | 'run'
  | 'result'
>;

/** What a run depends on. */
const inputsOf = ({ marks, settings }: Content): unknown => [marks, { ...settings, threshold: 0, level: 0 }];

const withoutLocks = ({ objects, background }: ClipMarks): unknown => [
  background,
  objects.map(({ id, prompts, span }) => [id, prompts, span]),
];

/** One open clip: its marks and their history, their file, and the results that follow from them. */
export class Workspace {
  readonly clip: Clip;
  /** Decodes a frame once for the screen and for runs. */
  readonly frame: Clip['read'];
  readonly thumbnails: Thumbnails;
  readonly shown: ShownResults;
  /** The frame that a run answers first. */
  focus = 0;
  path: string | null;
  dirty: boolean;
  private readonly history: History;
  private readonly runner: Runner;
  private readonly autosave: Autosave;
  private readonly info: ClipInfo;
  private readonly kept: KeptResults;
  /** What the project file holds; for a new clip, what it was opened with. */
  private saved: Content | null;
  private written: number | null;

  constructor(
    private readonly work: Work,
    private readonly surroundings: Surroundings,
  ) {
    const { clip, content, name, folder } = work;
    const { path, width, height, stems, frameRate = null } = clip;
    this.clip = clip;
    this.path = work.path;
    this.written = work.written;
    this.dirty = work.unsaved;
    this.saved = work.unsaved ? null : content;
    this.history = new History(content);
    const segmenter = new Segmenter(clip, { threads: surroundings.threads });
    this.frame = (index) => segmenter.frame(index);
    this.thumbnails = new Thumbnails(this.frame);
    this.shown = new ShownResults(stems.length);
    this.runner = new Runner(segmenter, this.shown, surroundings.onChange, () => this.keepResult());
    this.kept = new KeptResults(work.source, clip, surroundings.onProblem);
    this.autosave = new Autosave(() => this.writeAutosave(), surroundings.onProblem);
    const exportFolder = join(folder, `${name}-export`);
    this.info = { key: randomUUID(), name, path, width, height, stems, frameRate, exportFolder };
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
      project: { path, suggestedPath, dirty, undo: history.undoLabel, redo: history.redoLabel },
      objects,
      settings,
      calibration,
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
    return [...(this.clip.warnings ?? []).map((message) => ({ message })), ...ofMarks];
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
    this.thumbnails.close();
    this.runner.stop('idle');
    await this.autosave.flush();
    await this.kept.close();
    await this.runner.close();
    await this.clip.close();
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
    return projectData(this.work.source, this.clip, this.content);
  }

  private async writeAutosave(): Promise<void> {
    const { recoveries } = this.surroundings;
    const { id, path } = this;
    if (!this.dirty) return recoveries.remove(id);
    await recoveries.write(id, this.data(), { path, name: path ? parse(path).name : this.work.name });
  }
}
