// What became of each clip: a file a clip, so that shards on a shared disk need no lock.
import { createHash, randomUUID } from 'node:crypto';
import { mkdir, readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { stringify } from 'csv-stringify/sync';
import { z } from 'zod';
import { renamePatiently } from '../../../file-system';
import { compareNaturally } from '../../../media/natural-order';

export const REPORT_FILE = 'report.csv';
const FOLDER = '.batch';
const COLUMNS = [
  'name',
  'status',
  'frames',
  'objects',
  'suggested',
  'converged',
  'seconds',
  'error',
  'source',
];

const entrySchema = z.object({
  name: z.string(),
  source: z.string(),
  /** A clip stays `started` if its batch is stopped or killed. */
  status: z.enum(['started', 'done', 'failed']),
  /** Of the request whose answer is in the clip's folder. */
  fingerprint: z.string().optional(),
  frames: z.number().optional(),
  objects: z.number().optional(),
  suggested: z.string().nullable().optional(),
  converged: z.boolean().optional(),
  warnings: z.array(z.string()).readonly().optional(),
  seconds: z.number().optional(),
  error: z.string().optional(),
});
export type LedgerEntry = z.infer<typeof entrySchema>;

/** Unlike `writeAtomically`, which sweeps up others' temporary files, this is safe beside other writers. */
async function replace(path: string, scratchFolder: string, text: string): Promise<void> {
  const temporary = join(scratchFolder, `${randomUUID()}.tmp`);
  await writeFile(temporary, text);
  await renamePatiently(temporary, path);
}

async function readEntry(path: string): Promise<LedgerEntry | undefined> {
  try {
    return entrySchema.parse(JSON.parse(await readFile(path, 'utf8')));
  } catch {
    return undefined;
  }
}

export class Ledger {
  private readonly folder: string;

  constructor(private readonly out: string) {
    this.folder = join(out, FOLDER);
  }

  async create(): Promise<void> {
    await mkdir(this.folder, { recursive: true });
  }

  get(name: string): Promise<LedgerEntry | undefined> {
    return readEntry(this.pathOf(name));
  }

  set(entry: LedgerEntry): Promise<void> {
    return replace(this.pathOf(entry.name), this.folder, `${JSON.stringify(entry)}\n`);
  }

  /** Covers every shard. It is written until it is seen to be current, so the last writer leaves it whole. */
  async writeReport(): Promise<void> {
    const path = join(this.out, REPORT_FILE);
    for (let written, text; (text = await this.report()) !== written; written = text) {
      await replace(path, this.folder, text);
    }
  }

  private async report(): Promise<string> {
    const entries: LedgerEntry[] = [];
    for (const name of await readdir(this.folder)) {
      const entry = name.endsWith('.json') && (await readEntry(join(this.folder, name)));
      if (entry) entries.push(entry);
    }
    entries.sort((a, b) => compareNaturally(a.name, b.name));
    return stringify(entries, {
      header: true,
      columns: COLUMNS,
      escape_formulas: true,
      cast: { boolean: String },
    });
  }

  private pathOf(name: string): string {
    return join(this.folder, `${createHash('sha256').update(name).digest('hex').slice(0, 32)}.json`);
  }
}
