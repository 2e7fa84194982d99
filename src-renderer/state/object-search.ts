import type { ProjectObject } from '../engine';

/** The object with that number, then those with the text in their name or class. All of them for no text. */
export function objectsMatching(objects: readonly ProjectObject[], query: string): ProjectObject[] {
  const text = query.trim().toLowerCase();
  const numbered = objects.filter(({ id }) => String(id) === text);
  const named = objects.filter((object) =>
    [object.name, object.class].some((words) => words?.toLowerCase().includes(text)),
  );
  return [...new Set([...numbered, ...named])];
}
