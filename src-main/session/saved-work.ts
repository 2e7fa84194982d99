import { join, parse } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { MapsFile } from '../marks/maps-file';
import { Autosave } from '../project/autosave';
import type { Content } from '../project/content';
import { PROJECT_EXTENSION } from '../project/extension';
import type { ProjectData } from '../project/format';
import { lastWritten, tidyProject, writeProject } from '../project/project-file';
import type { RecoveryFolder } from '../project/recovery';
import type { Work } from './open-target';

/** The work as it is now. */
interface Present {
  readonly content: Content;
  readonly data: ProjectData;
}

/** Open work on the disk: its project file and, while it differs from that, its autosave. */
export class SavedWork {
  path: string | null;
  dirty: boolean;
  /** What the project file holds; for a new clip, what it was opened with. */
  private saved: Content | null;
  private written: number | null;
  private readonly autosave: Autosave;
  /** By path, what this work last wrote there, and when. */
  private readonly saves = new Map<string, { readonly content: Content; readonly written: number | null }>();

  constructor(
    private readonly work: Work,
    private readonly present: Present,
    private readonly recoveries: RecoveryFolder,
    onProblem: (message: string) => void,
  ) {
    this.path = work.path;
    this.written = work.written;
    this.dirty = work.unsaved;
    this.saved = work.unsaved ? null : work.content;
    this.autosave = new Autosave(() => this.writeAutosave(), onProblem);
    if (this.dirty) this.autosave.schedule();
  }

  get suggestedPath(): string {
    return this.path ?? join(this.work.folder, `${this.work.name}.${PROJECT_EXTENSION}`);
  }

  /** Whether the file has the present marks and settings, and so the same result. */
  get hasSameResult(): boolean {
    const [{ saved }, { marks, settings }] = [this, this.present.content];
    return !!saved && isDeepStrictEqual([saved.marks, saved.settings], [marks, settings]);
  }

  contentChanged(): void {
    this.dirty = !isDeepStrictEqual(this.present.content, this.saved);
    this.autosave.schedule();
  }

  sourceChanged(): void {
    if (this.path) [this.saved, this.dirty] = [null, true];
    this.autosave.schedule();
  }

  /** For a change that is not the user's, and leaves saved work saved. */
  rewrite(change: (content: Content) => Content): void {
    this.saved &&= change(this.saved);
  }

  /** Whether saving there would replace anything but this work's own file, as it last saw it. */
  async wouldReplace(path: string): Promise<boolean> {
    const written = await lastWritten(path);
    return written !== null && (path !== this.path || written !== this.written);
  }

  async saveTo(path: string): Promise<void> {
    const { content, data } = this.present;
    await writeProject(path, data);
    this.path = path;
    this.written = await lastWritten(path);
    this.saved = content;
    this.saves.set(path, { content, written: this.written });
    this.dirty = this.present.content !== content;
    await this.autosave.flush();
  }

  /** Moves a new lock's maps out of memory. If that fails they stay there, and the autosave reports why. */
  async keepMaps(file: MapsFile): Promise<void> {
    await this.recoveries.keepMaps(this.work.id, [file]).catch(() => {});
  }

  /** Unsaved work stays in its autosave, to be recovered, unless it is discarded. */
  async close(discard: boolean): Promise<void> {
    if (discard) this.dirty = false;
    await this.autosave.flush();
  }

  /** Call once closed, when nothing reads them any more: removes the maps that only undoing could have needed. */
  async tidy(): Promise<void> {
    if (this.dirty) return;
    await this.recoveries.remove(this.work.id);
    for (const [path, { content, written }] of this.saves)
      if (written === (await lastWritten(path))) await tidyProject(path, content);
  }

  private async writeAutosave(): Promise<void> {
    const { path, recoveries, work } = this;
    if (!this.dirty) return recoveries.withdraw(work.id);
    await recoveries.write(work.id, this.present.data, { path, name: path ? parse(path).name : work.name });
  }
}
