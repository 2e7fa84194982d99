/** An object's id or 0 for each pixel: a byte each, unless some id is past 254. */
export type IdPlane = Uint8Array | Uint16Array;

/** The highest id of an 8-bit mask, in which 255 has other meanings. */
export const LAST_BYTE_ID = 254;

/** Zeros, with room for ids up to `highest`. */
export const idPlane = (length: number, highest = 0): IdPlane =>
  highest > LAST_BYTE_ID ? new Uint16Array(length) : new Uint8Array(length);

/** An object's value in a plane of strokes, where 255 is the background and so object 255 takes the last value. */
export const inkOf = (id: number): number => (id === 255 ? 65_535 : id);
