import { randomUUID } from 'node:crypto';
import { join, parse } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { FrameMarks } from '../marks/planes';
import { InputError } from '../input-error';
import type { Clip } from '../media/clip';
import { Autosave } from '../project/autosave';
import { canSegment, type Content, type PackedMarks } from '../project/content';
import { PROJECT_EXTENSION, type ProjectData } from '../project/format';
import { History } from '../project/history';
import { MarkPlanes } from '../project/mark-planes';
import { lastWritten, projectData, writeProject } from '../project/project-file';
import type { RecoveryFolder } from '../project/recovery';
import type { Segmentation } from '../segment/result';
import { Segmenter } from '../segment/segmenter';
import type { View } from '../segment/settings';
import type { ClipInfo, SessionState } from './contract';
import type { Work } from './open-target';
import { Runner } from './runner';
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
  'clip' | 'project' | 'objects' | 'settings' | 'marked' | 'run' | 'result'
>;

/** What a run depends on. */
const inputsOf = ({ marks, settings }: Content): unknown => [marks, { ...settings, threshold: 0, level: 0 }];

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
  private readonly planes = new MarkPlanes();
  private readonly revisions = new WeakMap<PackedMarks, number>();
  private lastRevision = 0;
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
    this.runner = new Runner(segmenter, this.shown, surroundings.onChange);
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
    const { objects, settings, marks } = this.content;
    const { path, dirty, history, work } = this;
    const suggestedPath = path ?? join(work.folder, `${work.name}.${PROJECT_EXTENSION}`);
    return {
      clip: this.info,
      project: { path, suggestedPath, dirty, undo: history.undoLabel, redo: history.redoLabel },
      objects,
      settings,
      marked: [...marks]
        .map(([frame, packed]) => ({ frame, hasMask: !!packed.mask, revision: this.revisionOf(packed) }))
        .sort((a, b) => a.frame - b.frame),
      run: this.runner.info,
      result: this.shown.info,
    };
  }

  marksOf(frame: number): FrameMarks {
    return this.planes.frame(this.content.marks.get(frame) ?? {});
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
    const frames = [...new Set([...before.marks.keys(), ...after.marks.keys()])].filter(
      (frame) => before.marks.get(frame) !== after.marks.get(frame),
    );
    const frame = frames.length === 1 ? frames[0] : null;
    this.focus = frame ?? this.focus;
    this.dirty = !isDeepStrictEqual(after, this.saved);
    this.autosave.schedule();
    if (!isDeepStrictEqual(inputsOf(before), inputsOf(after))) {
      this.runner.stop('idle');
      if (canSegment(after)) this.shown.markStale();
      else this.shown.clear();
      this.keepUp();
    }
    return frame;
  }

  /** With live updates on, starts a run unless there is nothing to find or it is found. */
  keepUp(): void {
    const { keyColor, backgroundColor } = this.content.settings;
    // Between picking one key colour and the other, a run could only fail.
    if (!keyColor !== !backgroundColor) return;
    if (this.surroundings.isLive() && canSegment(this.content) && !this.shown.complete) this.run();
  }

  run(): void {
    if (this.runner.info.status === 'running') return;
    this.runner.start(this.planes.all(this.content), this.content.settings, this.focus);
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
    await this.autosave.flush();
  }

  /** Unsaved work stays in its autosave, to be recovered, unless it is discarded. */
  async close(discard: boolean): Promise<void> {
    if (discard) this.dirty = false;
    this.thumbnails.close();
    this.runner.stop('idle');
    await this.autosave.flush();
    await this.runner.close();
    await this.clip.close();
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

  private revisionOf(packed: PackedMarks): number {
    if (!this.revisions.has(packed)) this.revisions.set(packed, ++this.lastRevision);
    return this.revisions.get(packed)!;
  }
}
