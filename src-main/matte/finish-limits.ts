// Apart from the schema, so that the interface can use them without its library.

/** In pixels. */
export const [MOST_GROWTH, MOST_FEATHER] = [100, 100];
/** An area that no hole or island exceeds. */
export const ANY_AREA = 1_000_000_000;
