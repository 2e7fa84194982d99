import envPaths from 'env-paths';
import { dirname, join } from 'node:path';
import pLimit from 'p-limit';
import { version } from '../../package.json';
import { EXAMPLES } from '../examples/examples';
import { defaultFormats, EXPORT_FORMATS } from '../export/formats';
import { RUN_FILE } from '../export/run-record';
import { InputError } from '../input-error';
import { markedFrames } from '../marks/marks';
import { FramesMissingError } from '../project/open-project';
import { withProjectExtension } from '../project/extension';
import { RecoveryFolder } from '../project/recovery';
import { DEFAULT_SETTINGS } from '../segment/settings';
import type { Calls, ExportOutcome, FormatChoice, OpenOutcome, OpenTarget, SessionState } from './contract';
import { ExportJob } from './export-job';
import { listFolder } from './list-folder';
import { markingCalls } from './marking-calls';
import { absolute, nameOfTarget, openTarget } from './open-target';
import { Publisher } from './publisher';
import { RecentProjects } from './recent-projects';
import { ShownResults } from './shown-results';
import { StoredList } from './stored-list';
import { editingCalls, viewingCalls, type Access } from './work-calls';
import { Workspace, type WorkspaceState } from './workspace';

const FIXED: Pick<SessionState, 'version' | 'examples'> = {
  version,
  examples: EXAMPLES.map(({ name, title, description }) => ({ id: name, label: title, description })),
};
const formatChoices = (defaults: readonly string[]): FormatChoice[] =>
  EXPORT_FORMATS.map(({ name, title, description, group }) => ({
    id: name,
    label: title,
    description,
    group,
    isDefault: defaults.includes(name),
  }));
const NOTHING_OPEN: WorkspaceState = {
  clip: null,
  source: { choices: [], counting: false, warnings: [] },
  project: null,
  objects: [],
  settings: DEFAULT_SETTINGS,
  calibration: {},
  sourceCalibration: {},
  marked: [],
  lanes: [],
  laneResults: [],
  checks: [],
  lineage: null,
  warnings: [],
  run: { status: 'idle' },
  result: new ShownResults(0).info,
};

/** Where autosaves and the list of recent projects are kept. */
export function dataFolder(): string {
  return process.env.EIGENMASK_DATA_DIR || envPaths('eigenmask', { suffix: '' }).data;
}

export interface SessionOptions {
  readonly folder?: string;
  readonly threads?: number;
}

export type HostCalls = Pick<Calls, 'pickPaths' | 'showExport'>;

/** The contract's implementation, for any host. It holds at most one clip open. */
export class Session {
  readonly calls: Omit<Calls, keyof HostCalls>;
  /** The `run.json` of the last export to finish. */
  lastExport?: string;
  readonly publisher = new Publisher(() => this.state);
  private workspace?: Workspace;
  private opening?: { readonly name: string; readonly controller: AbortController };
  private exporting?: ExportJob;
  private live = true;
  private lists: Pick<SessionState, 'recent' | 'recoveries' | 'lastFormats'> = {
    recent: [],
    recoveries: [],
    lastFormats: [],
  };
  /** Whatever changes the work, or what is open, waits its turn here. */
  private readonly queue = pLimit(1);
  private readonly recent: RecentProjects;
  private readonly lastFormats: StoredList;
  private readonly recoveries: RecoveryFolder;

  static async start({ folder = dataFolder(), threads }: SessionOptions = {}): Promise<Session> {
    const session = new Session(folder, threads);
    await session.recoveries.sweep();
    await session.refreshLists();
    return session;
  }

  private constructor(
    folder: string,
    private readonly threads?: number,
  ) {
    this.recent = new RecentProjects(join(folder, 'recent.json'));
    this.lastFormats = new StoredList(join(folder, 'export-formats.json'));
    this.recoveries = new RecoveryFolder(join(folder, 'autosave'));
    const { queue } = this;
    const access: Access = {
      current: (frame) => this.current(frame),
      inTurn: (task, frame) => this.unlessExporting(() => task(this.current(frame))),
    };
    this.calls = {
      ...viewingCalls(access),
      ...editingCalls(access),
      ...markingCalls(access),
      state: async () => this.publisher.now(),
      open: (target, { discard }) => this.unlessExporting(() => this.open(target, discard)),
      cancelOpen: async () => this.opening?.controller.abort(),
      close: ({ discard }) => this.unlessExporting(() => this.close(discard)),
      choose: (name, value) => this.unlessExporting(() => this.current().choose(name, value ?? undefined)),
      save: () => queue(() => this.save()),
      saveAs: (path, { overwrite }) => queue(() => this.saveAs(absolute(path), overwrite)),
      discardRecovery: (id) => queue(() => this.recoveries.remove(id).then(() => this.refreshLists())),
      clearRecent: () => queue(() => this.recent.clear().then(() => this.refreshLists())),
      setLive: (live) =>
        queue(() => {
          this.live = live;
          this.workspace?.results.keepUp();
        }),
      run: () => queue(() => this.current().results.run()),
      preview: (frame) => queue(() => this.current(frame).preview(frame)),
      cancelRun: () => queue(() => this.workspace?.results.cancelRun()),
      export: (request) => this.export(request),
      cancelExport: () => queue(() => this.exporting?.cancel()),
      listFolder: (path, purpose) => listFolder(path ? absolute(path) : this.startFolder, purpose),
    };
  }

  get state(): SessionState {
    const work = this.workspace?.state ?? NOTHING_OPEN;
    return {
      ...FIXED,
      exportFormats: formatChoices(defaultFormats(work.settings, work.objects.length)),
      ...this.lists,
      ...work,
      opening: this.opening?.name ?? null,
      live: this.live,
      exporting: this.exporting?.info ?? null,
    };
  }

  /** Where a file dialog starts: beside the present work, or else the last. */
  get startFolder(): string {
    const near = this.state.project?.suggestedPath ?? this.lists.recent[0]?.path;
    return near ? dirname(near) : process.cwd();
  }

  /** Stops everything. Unsaved work is left to be recovered, unless it is discarded. */
  end({ discard }: { discard: boolean }): Promise<void> {
    this.opening?.controller.abort();
    return this.queue(async () => {
      await this.exporting?.cancel();
      await this.replaceWorkspace(undefined, discard);
    });
  }

  private current(frame = 0): Workspace {
    if (!this.workspace) throw new InputError('Open a clip first.');
    const count = this.workspace.clip.stems.length;
    if (frame >= count) throw new InputError(`There is no frame ${frame} among the ${count} of this clip.`);
    return this.workspace;
  }

  private unlessExporting<T>(task: () => T | Promise<T>): Promise<T> {
    return this.queue(() => {
      if (this.exporting) throw new InputError('An export is under way. Wait for it to end, or cancel it.');
      return task();
    });
  }

  private async open(target: OpenTarget, discard: boolean): Promise<OpenOutcome> {
    const mustAsk = this.workspace?.file.dirty && !discard;
    if ('recovery' in target && target.recovery === this.workspace?.id) return { status: 'opened' };
    const controller = new AbortController();
    this.opening = { name: nameOfTarget(target), controller };
    this.publisher.now();
    try {
      const work = await openTarget(target, this.recoveries, controller.signal);
      // Only now, so that nobody is asked to save for the sake of what will not open.
      if (mustAsk) return await work.clip.close().then(() => ({ status: 'unsaved' }) as const);
      const workspace = new Workspace(work, {
        recoveries: this.recoveries,
        threads: this.threads,
        isLive: () => this.live,
        onChange: (urgent) => (urgent ? this.publisher.now() : this.publisher.soon()),
        onProblem: (message) => this.publisher.problem(message),
      });
      await workspace.results.restore(controller.signal).catch(async (error: unknown) => {
        await workspace.close(false);
        throw error;
      });
      if (work.path) await this.recent.add(work.path);
      await this.replaceWorkspace(workspace, true);
      workspace.results.keepUp();
      void workspace.checked.follow();
      return { status: 'opened' };
    } catch (error) {
      if (controller.signal.aborted) return { status: 'cancelled' };
      if (error instanceof FramesMissingError) return { status: 'frames-missing', expected: error.expected };
      throw error;
    } finally {
      this.opening = undefined;
    }
  }

  private async close(discard: boolean): Promise<'closed' | 'unsaved'> {
    if (this.workspace?.file.dirty && !discard) return 'unsaved';
    await this.replaceWorkspace(undefined, true);
    return 'closed';
  }

  private async replaceWorkspace(next: Workspace | undefined, discard: boolean): Promise<void> {
    const old = this.workspace;
    this.workspace = next;
    await old?.close(discard);
    await this.refreshLists();
  }

  private async save(): Promise<'saved' | 'needs-path'> {
    const { path } = this.current().file;
    if (!path) return 'needs-path';
    if (await this.current().file.wouldReplace(path)) {
      throw new InputError(
        `${path} was changed by another window or program. Use Save as to keep both, or to replace it.`,
      );
    }
    return this.saveTo(path);
  }

  private async saveAs(chosen: string, overwrite: boolean): Promise<'saved' | 'exists'> {
    const path = withProjectExtension(chosen);
    return !overwrite && (await this.current().file.wouldReplace(path)) ? 'exists' : this.saveTo(path);
  }

  private async saveTo(path: string): Promise<'saved'> {
    await this.current().saveTo(path);
    await this.recent.add(path);
    await this.refreshLists();
    return 'saved';
  }

  private async export(request: Parameters<Calls['export']>[0]): Promise<ExportOutcome> {
    const job = await this.unlessExporting(
      () =>
        (this.exporting = new ExportJob(
          this.current(),
          request,
          () => this.publisher.soon(),
          (sentence) => this.publisher.problem(sentence),
        )),
    );
    this.publisher.now();
    const outcome = await job.outcome.finally(() => (this.exporting = undefined));
    if (outcome.status !== 'done') return outcome;
    this.lastExport = join(absolute(request.folder), RUN_FILE);
    this.lists = { ...this.lists, lastFormats: request.formats };
    await this.lastFormats.write(request.formats);
    return outcome;
  }

  private async refreshLists(): Promise<void> {
    const [recent, abandoned] = await Promise.all([
      this.recent.list(),
      this.recoveries.abandoned(this.workspace?.id),
    ]);
    const recoveries = abandoned.map(({ id, name, path, savedAt, data }) => ({
      id,
      name,
      path,
      savedAt,
      markedFrames: markedFrames(data.marks).length,
    }));
    this.lists = { recent, recoveries, lastFormats: await this.lastFormats.read() };
  }
}
