import { existsSync } from 'node:fs';
import { mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { hostname, uptime } from 'node:os';
import { basename, join } from 'node:path';
import { z } from 'zod';
import { InputError } from '../input-error';
import { isRunning } from '../scratch';
import type { MapsFile } from '../marks/maps-file';
import { addMaps, MAPS_FOLDER_SUFFIX, mapsFilesOf, mapsFolderOf } from './maps-folder';
import { lockFolderOf, projectIn } from './project-file';
import { PROJECT_EXTENSION } from './extension';
import { formatProject, type ProjectData } from './format';
import { writeAtomically } from '../write-atomically';

const ownerSchema = z.object({ savedAt: z.number(), host: z.string(), pid: z.int().min(1) });
type Owner = z.infer<typeof ownerSchema>;
const thisProcess = (): Owner => ({ savedAt: Date.now(), host: hostname(), pid: process.pid });
/** In a folder of maps, which may have no autosave to say whose it is. */
const OWNER_FILE = 'owner.json';

const noteSchema = ownerSchema.extend({
  name: z.string(),
  /** The project file that the work belongs in, if it has one. */
  path: z.string().nullable(),
});
type Note = z.infer<typeof noteSchema>;

export interface Autosaved extends Note {
  readonly id: string;
  readonly data: ProjectData;
}

function belongsToRunningProcess({ host, pid, savedAt }: Owner): boolean {
  // Process ids start over at a reboot, and in a container the next process may well get the same one.
  return (
    host === hostname() && pid !== process.pid && savedAt > Date.now() - uptime() * 1000 && isRunning(pid)
  );
}

/** A folder of autosaves: project files with absolute paths, and a note of whose they are. */
export class RecoveryFolder {
  constructor(private readonly folder: string) {}

  /** Maps that the project's own folder has are left there. */
  async write(id: string, data: ProjectData, about: Pick<Note, 'name' | 'path'>): Promise<void> {
    const lockFolders = about.path ? [await lockFolderOf(about.path)] : [];
    const unsaved = mapsFilesOf(data.marks).filter(
      (file) => !lockFolders.some((folder) => file.isIn(folder)),
    );
    await this.keepMaps(id, unsaved);
    const autosave: Note = { ...about, ...thisProcess() };
    await writeAtomically(this.pathOf(id), formatProject({ ...data, lockFolders }, { autosave }));
  }

  /** They stay until `remove`, as undoing and redoing may need them. */
  async keepMaps(id: string, files: readonly MapsFile[]): Promise<void> {
    await mkdir(this.folder, { recursive: true, mode: 0o700 });
    if (files.length === 0) return;
    const folder = await lockFolderOf(this.pathOf(id));
    await mkdir(folder, { recursive: true });
    await writeFile(join(folder, OWNER_FILE), JSON.stringify(thisProcess()));
    await addMaps(files, folder);
  }

  async read(id: string): Promise<Autosaved> {
    const path = this.pathOf(id);
    const text = await readFile(path, 'utf8').catch(() => {
      throw new InputError(`The autosave ${path} is no longer there.`);
    });
    const data = await projectIn(text, path);
    return { id, data, ...noteSchema.parse(JSON.parse(text).autosave) };
  }

  /** For work that is still open, but has nothing to recover. */
  async withdraw(id: string): Promise<void> {
    await rm(this.pathOf(id), { force: true });
  }

  async remove(id: string): Promise<void> {
    await this.withdraw(id);
    await rm(mapsFolderOf(this.pathOf(id)), { recursive: true, force: true });
  }

  /** Removes the maps that a killed process left without an autosave. */
  async sweep(): Promise<void> {
    for (const id of await this.idsEndingIn(MAPS_FOLDER_SUFFIX)) {
      const owner = await readFile(join(mapsFolderOf(this.pathOf(id)), OWNER_FILE), 'utf8')
        .then((text) => ownerSchema.parse(JSON.parse(text)))
        .catch(() => null);
      const hasEnded = owner?.host === hostname() && !belongsToRunningProcess(owner);
      if (hasEnded && !existsSync(this.pathOf(id))) await this.remove(id).catch(() => {});
    }
  }

  /** Those that no other running Eigenmask is working on, latest first. Unreadable ones are left alone. */
  async abandoned(openId?: string): Promise<Autosaved[]> {
    const ids = (await this.idsEndingIn('')).filter((id) => id !== openId);
    const read = await Promise.allSettled(ids.map((id) => this.read(id)));
    return read
      .flatMap((outcome) => (outcome.status === 'fulfilled' ? [outcome.value] : []))
      .filter((autosaved) => !belongsToRunningProcess(autosaved))
      .sort((a, b) => b.savedAt - a.savedAt);
  }

  private async idsEndingIn(ending: string): Promise<string[]> {
    const suffix = `.${PROJECT_EXTENSION}${ending}`;
    const names = await readdir(this.folder).catch(() => []);
    return names.filter((name) => name.endsWith(suffix)).map((name) => basename(name, suffix));
  }

  private pathOf(id: string): string {
    return join(this.folder, `${basename(id)}.${PROJECT_EXTENSION}`);
  }
}
