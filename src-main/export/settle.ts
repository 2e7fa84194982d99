/** `Promise.all`, but it waits for the rest before it rejects, so that no write outlives the clean-up. */
export async function settle<T>(tasks: readonly (T | Promise<T>)[]): Promise<T[]> {
  await Promise.allSettled(tasks);
  return Promise.all(tasks);
}
