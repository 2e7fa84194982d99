/** A fault in what the user gave. Its message names the file and the cause, and is shown as it stands. */
export class InputError extends Error {
  override name = 'InputError';
}
