export function memoised<T>(make: (...keys: number[]) => T): (...keys: number[]) => T {
  const made = new Map<string, T>();
  return (...keys) => made.get(keys.join()) ?? (made.set(keys.join(), make(...keys)).get(keys.join()) as T);
}
