import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { followsCulture, type Lineage } from '../culture/lineage';
import { calibrationOf } from '../export/calibration';
import { InputError } from '../input-error';
import { changedFrames, NO_MARKS, type ClipMarks } from '../marks/marks';
import { lastMarkedFrame, recounted } from '../marks/recount';
import { withoutFlags } from '../media/choices';
import type { Checked, Clip, PlaneSelection } from '../media/clip';
import type { ImportedMarks } from '../media/marks-files';
import { withChecksThatRemain } from '../project/checks';
import type { Content } from '../project/content';
import type { ProjectData, ProjectSource } from '../project/format';
import { History } from '../project/history';
import { withFound, withoutUntouched } from '../project/lineage-edits';
import { openSource } from '../project/open-project';
import { projectData } from '../project/project-file';
import type { RecoveryFolder } from '../project/recovery';
import type { View } from '../segment/settings';
import { unusedMarks } from '../segment/warnings';
import { CheckedFrames } from './checked-frames';
import type { ClipInfo, SessionState, Warning } from './contract';
import { FinishedResults } from './finished-results';
import { FrameCount } from './frame-count';
import type { Work } from './open-target';
import { Results, type RunSurroundings } from './results';
import { SavedWork } from './saved-work';
import { outlineOf } from './shown-marks';
import type { ShownResults } from './shown-results';
import { Thumbnails } from './thumbnails';

interface Surroundings extends RunSurroundings {
  readonly recoveries: RecoveryFolder;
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
  | 'checks'
  | 'lineage'
  | 'warnings'
  | 'run'
  | 'result'
>;

/** One open clip, with its marks and their history. It tells their file and their results of each change. */
export class Workspace {
  readonly file: SavedWork;
  clip!: Clip;
  thumbnails!: Thumbnails;
  results!: Results;
  finished!: FinishedResults;
  count!: FrameCount;
  checked!: CheckedFrames;
  /** The frame that a run answers first. */
  focus = 0;
  /** What was said of the masks that were last imported, and the marks before them. */
  private lastImport?: Pick<ImportedMarks, 'warnings' | 'idMap'> & { before: ClipMarks; link?: boolean };
  private source!: ProjectSource;
  private history: History;
  /** Of the parts that were made for an earlier clip. */
  private unmounting: Promise<unknown> = Promise.resolve();
  private info!: ClipInfo;
  private found?: { readonly content: Content; readonly lineage: Lineage; readonly full: Content };

  constructor(
    private readonly work: Work,
    private readonly surroundings: Surroundings,
  ) {
    this.history = new History(work.content);
    this.mount(work.source, work.clip);
    this.file = new SavedWork(work, this, surroundings.recoveries, surroundings.onProblem);
    this.countFrames();
  }

  get id(): string {
    return this.work.id;
  }

  get content(): Content {
    return this.history.content;
  }

  get lineage(): Lineage | null {
    return (followsCulture(this.content.settings) && this.shown.finished?.lineage) || null;
  }

  /** The content with the objects that were found. Edits are made on this. */
  get editable(): Content {
    const { content, lineage } = this;
    if (!lineage) return content;
    if (this.found?.content !== content || this.found.lineage !== lineage)
      this.found = { content, lineage, full: withFound(content, lineage) };
    return this.found.full;
  }

  get data(): ProjectData {
    return projectData(this.source, this.clip, this.content);
  }

  get shown(): ShownResults {
    return this.results.shown;
  }

  get view(): View {
    const { threshold, level } = this.content.settings;
    return { threshold, level };
  }

  get state(): WorkspaceState {
    const { objects, settings, calibration } = this.editable;
    const [{ path, suggestedPath, dirty }, { history }] = [this.file, this];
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
      ...outlineOf(this.editable),
      lineage: this.lineage,
      laneResults: objects.map(({ id }) => this.shown.laneOf(id)),
      checks: this.checked.info,
      warnings: this.warnings,
      run: this.results.runInfo,
      result: this.shown.info,
    };
  }

  get warnings(): Warning[] {
    const { marks, settings } = this.content;
    const ofMarks = this.shown.complete?.warnings ?? unusedMarks(marks, settings);
    return [...this.sourceWarnings.map((message) => ({ message })), ...ofMarks];
  }

  /** Until the import is undone, or its labels are linked. */
  get imported(): Pick<ImportedMarks, 'warnings' | 'idMap'> | undefined {
    const { before, link } = this.lastImport ?? {};
    return before === this.content.marks || link !== this.content.settings.link ? undefined : this.lastImport;
  }

  importMasks(next: Content, { warnings, idMap }: Pick<ImportedMarks, 'warnings' | 'idMap'>): void {
    this.lastImport = { warnings, idMap, before: this.content.marks, link: next.settings.link };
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
    if (!keepsFrames) this.history = new History({ ...this.content, marks: NO_MARKS, checks: [] });
    this.unmount();
    this.mount(source, clip);
    this.countFrames();
    this.file.sourceChanged();
    this.results.keepUp();
    await this.unmounting;
    await old.close();
  }

  edit(label: string, next: Content, control?: string): void {
    this.change((history) => history.commit(label, withChecksThatRemain(this.content, next), control));
  }

  /** As `edit`, for a change of the `editable` content. The found objects that it leaves alone stay out of the history. */
  async editObjects(
    label: string,
    change: (editable: Content) => Content | Promise<Content>,
    control?: string,
  ): Promise<void> {
    const { content, editable } = this;
    const next = await change(editable);
    this.edit(label, editable === content ? next : withoutUntouched(content, editable, next), control);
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
    this.file.contentChanged();
    this.results.follow(before, after);
    void this.checked.follow();
    return frame;
  }

  setFocus(frame: number): void {
    this.focus = frame;
    this.results.followFocus();
  }

  preview(frame: number): void {
    this.focus = frame;
    this.results.preview(frame);
  }

  async saveTo(path: string): Promise<void> {
    await this.file.saveTo(path);
    this.results.keep();
  }

  async close(discard: boolean): Promise<void> {
    this.count.stop();
    this.unmount();
    await this.file.close(discard);
    await this.unmounting;
    await this.file.tidy().catch(() => {});
    await this.clip.close();
  }

  /** Makes all that depends on the clip's frames. */
  private mount(source: ProjectSource, clip: Clip): void {
    const { surroundings, work } = this;
    const { path, width, height, stems, frameRate = null } = clip;
    [this.source, this.clip] = [source, clip];
    this.checked = new CheckedFrames(this, () => surroundings.onChange(false));
    const onChange = (urgent: boolean): void => {
      surroundings.onChange(urgent);
      void this.checked.follow();
    };
    this.results = new Results(source, clip, this, { ...surroundings, onChange });
    this.thumbnails = new Thumbnails(this.results.frame);
    this.finished = new FinishedResults(this, surroundings.threads);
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
    this.thumbnails.close();
    this.unmounting = Promise.all([this.unmounting, this.finished.close(), this.results.close()]);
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
      checks: content.checks.filter(({ frame }) => frame < after),
    });
    this.history.rewrite(fitted);
    this.file.rewrite(fitted);
    this.unmount();
    this.mount(this.source, clip);
    this.results.keepUp();
  }

  private get sourceWarnings(): string[] {
    return [
      ...(this.clip.warnings ?? []).map(withoutFlags),
      ...this.count.warnings,
      ...(this.imported?.warnings ?? []),
    ];
  }
}
