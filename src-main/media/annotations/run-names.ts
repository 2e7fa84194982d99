import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import type { ObjectName } from './instances';

const runSchema = z.object({
  objects: z.array(z.object({ id: z.int(), name: z.string(), class: z.string().optional() })),
  formats: z.array(z.string()),
});

/** The objects of the export in a folder, if that wrote this format. Images have no place for names. */
export async function namesOfExport(folder: string, format: string): Promise<Map<number, ObjectName>> {
  try {
    const { objects, formats } = runSchema.parse(
      JSON.parse(await readFile(join(folder, 'run.json'), 'utf8')),
    );
    return new Map(formats.includes(format) ? objects.map(({ id, ...name }) => [id, name]) : []);
  } catch {
    // Most masks come from no export.
    return new Map();
  }
}
