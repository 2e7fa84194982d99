export type NumberArray = Uint8Array | Uint16Array | Int8Array | Int32Array | Float32Array | Float64Array;

export interface Kind {
  new (buffer: ArrayBufferLike, offset: number, length: number): NumberArray;
  readonly BYTES_PER_ELEMENT: number;
}

export const bytesOf = (array: NumberArray): Buffer =>
  Buffer.from(array.buffer, array.byteOffset, array.byteLength);

/** A copy of objects and lists, with each typed array exchanged. What they hold twice stays shared. */
export function exchangeArrays<T>(data: T, exchange: (array: NumberArray) => unknown): T {
  const copies = new Map<unknown, unknown>();
  function visit(value: unknown): unknown {
    if (typeof value !== 'object' || value === null || value instanceof Map) return value;
    let copy = copies.get(value);
    if (copy !== undefined) return copy;
    if (ArrayBuffer.isView(value)) copy = exchange(value as NumberArray);
    else if (Array.isArray(value)) copy = value.map(visit);
    else {
      const parts: Record<string, unknown> = (copy = {});
      for (const key in value) parts[key] = visit((value as Record<string, unknown>)[key]);
    }
    copies.set(value, copy);
    return copy;
  }
  return visit(data) as T;
}
