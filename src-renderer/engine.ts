// All that the interface takes from the other side: the contract, and the pure functions that make what it
// draws the very pixels that are stored and exported.
export type * from '../src-main/session/contract';
export { followsCulture } from '../src-main/culture/lineage';
export { boxOfFrame, commonBox, enclosingBox, NO_BOX, type Point, type Size } from '../src-main/geometry';
export { contoursOf } from '../src-main/marks/contours';
export { idPlane, inkOf, LAST_BYTE_ID, type IdPlane } from '../src-main/marks/id-plane';
export { BACKGROUND, UNMARKED } from '../src-main/marks/planes';
export { ANY_AREA, MOST_FEATHER, MOST_GROWTH } from '../src-main/matte/finish-limits';
export { rasterise } from '../src-main/project/rasterise';
export { bytesOfMaps, unpackMaps, type PackedMaps } from '../src-main/session/packed-maps';
export { FULL_SCALE, labelPixels, planeOf } from '../src-main/segment/planes';
