/** What Eigenmask refuses before it allocates anything. Each is set well above real use. */
export const LIMITS = {
  /** Pixels along either side of a frame. */
  frameSide: 16_384,
  /** Pixels in a frame: three times 8K video. */
  framePixels: 100_000_000,
  frames: 200_000,
  /** Object ids fit a 16-bit mask. */
  objects: 65_535,
  threads: 1024,
} as const;
