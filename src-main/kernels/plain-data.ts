export type NumberArray = Uint8Array | Uint16Array | Int8Array | Int32Array | Float32Array | Float64Array;

type Kind = new (buffer: ArrayBufferLike, offset: number, length: number) => NumberArray;

/** An array of the same kind and length, on other memory. */
export function sameKind(array: NumberArray, buffer: ArrayBufferLike, offset: number): NumberArray {
  // By its tag, since the constructor of a Buffer is not for use.
  const kind: Kind = globalThis[array[Symbol.toStringTag]];
  return new kind(buffer, offset, array.length);
}

/** A copy of objects and lists, with each typed array exchanged. What they hold twice stays shared. */
export function exchangeArrays<T>(data: T, exchange: (array: NumberArray) => NumberArray): T {
  const copies = new Map<unknown, unknown>();
  function visit(value: unknown): unknown {
    if (typeof value !== 'object' || value === null || value instanceof Map) return value;
    let copy = copies.get(value);
    if (copy) return copy;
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
