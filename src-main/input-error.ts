import type { z } from 'zod';
import { describeIssue } from './describe';

/** A fault in what the user gave. Its message names the file and the cause, and is shown as it stands. */
export class InputError extends Error {
  override name = 'InputError';
}

/** The value as the schema reads it. `subject`, such as "A setting", opens the error. */
export function checked<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  subject: string,
): z.output<Schema> {
  const { data, error } = schema.safeParse(value);
  if (error) throw new InputError(`${subject} is not valid (${describeIssue(error)}).`);
  return data;
}
