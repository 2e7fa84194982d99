export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** Whole pixels of a frame, counted from 0 at its top left. */
export interface Box extends Size {
  readonly x: number;
  readonly y: number;
}

export const NO_BOX: Box = { x: 0, y: 0, width: 0, height: 0 };

export const boxOfFrame = ({ width, height }: Size): Box => ({ x: 0, y: 0, width, height });

/** The pixels that two boxes share; `NO_BOX` if there are none. */
export function commonBox(a: Box, b: Box): Box {
  const [x, y] = [Math.max(a.x, b.x), Math.max(a.y, b.y)];
  const width = Math.min(a.x + a.width, b.x + b.width) - x;
  const height = Math.min(a.y + a.height, b.y + b.height) - y;
  return width > 0 && height > 0 ? { x, y, width, height } : NO_BOX;
}

/** The smallest box that holds both. */
export function enclosingBox(a: Box, b: Box): Box {
  if (a.width === 0 || b.width === 0) return a.width === 0 ? b : a;
  const [x, y] = [Math.min(a.x, b.x), Math.min(a.y, b.y)];
  const width = Math.max(a.x + a.width, b.x + b.width) - x;
  return { x, y, width, height: Math.max(a.y + a.height, b.y + b.height) - y };
}
