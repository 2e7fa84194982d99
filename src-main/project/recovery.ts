import { mkdir, readdir, readFile, rm } from 'node:fs/promises';
import { hostname, uptime } from 'node:os';
import { basename, join } from 'node:path';
import { z } from 'zod';
import { InputError } from '../input-error';
import { isRunning } from '../scratch';
import { formatProject, parseProject, PROJECT_EXTENSION, type ProjectData } from './format';
import { writeAtomically } from '../write-atomically';

const noteSchema = z.object({
  name: z.string(),
  /** The project file that the work belongs in, if it has one. */
  path: z.string().nullable(),
  savedAt: z.number(),
  host: z.string(),
  pid: z.int().min(1),
});
type Note = z.infer<typeof noteSchema>;

export interface Autosaved extends Note {
  readonly id: string;
  readonly data: ProjectData;
}

function belongsToRunningProcess({ host, pid, savedAt }: Note): boolean {
  // Process ids start over at a reboot, and in a container the next process may well get the same one.
  return (
    host === hostname() && pid !== process.pid && savedAt > Date.now() - uptime() * 1000 && isRunning(pid)
  );
}

/** A folder of autosaves: project files with absolute paths, and a note of whose they are. */
export class RecoveryFolder {
  constructor(private readonly folder: string) {}

  async write(id: string, data: ProjectData, about: Pick<Note, 'name' | 'path'>): Promise<void> {
    const autosave: Note = { ...about, savedAt: Date.now(), host: hostname(), pid: process.pid };
    await mkdir(this.folder, { recursive: true, mode: 0o700 });
    await writeAtomically(this.pathOf(id), formatProject(data, { autosave }));
  }

  async read(id: string): Promise<Autosaved> {
    const path = this.pathOf(id);
    const text = await readFile(path, 'utf8').catch(() => {
      throw new InputError(`The autosave ${path} is no longer there.`);
    });
    const data = parseProject(text, path);
    return { id, data, ...noteSchema.parse(JSON.parse(text).autosave) };
  }

  async remove(id: string): Promise<void> {
    await rm(this.pathOf(id), { force: true });
  }

  /** Those that no other running Eigenmask is working on, latest first. Unreadable ones are left alone. */
  async abandoned(): Promise<Autosaved[]> {
    const suffix = `.${PROJECT_EXTENSION}`;
    const names = (await readdir(this.folder).catch(() => [])).filter((name) => name.endsWith(suffix));
    const read = await Promise.allSettled(names.map((name) => this.read(basename(name, suffix))));
    return read
      .flatMap((outcome) => (outcome.status === 'fulfilled' ? [outcome.value] : []))
      .filter((autosaved) => !belongsToRunningProcess(autosaved))
      .sort((a, b) => b.savedAt - a.savedAt);
  }

  private pathOf(id: string): string {
    return join(this.folder, `${basename(id)}.${PROJECT_EXTENSION}`);
  }
}
