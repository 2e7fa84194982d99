// Every tuned number of the tracker. The decoder was trained with those that shape its cues.

/** Where the object is expected. */
export const PREDICTION = {
  /** The flow is followed from a view that is at most this many frames old. */
  flowFrames: 3,
  /** The share of its slip that an object is expected to keep. */
  slipKept: 0.8,
  /** The flow is believed in full while this share of the object shows, and this far where it has only coasted. */
  trustedShare: 0.4,
  coastingTrust: 0.3,
  /** Another track's close-up is shared if both it and this track's own cover so much of the one around both. */
  sharedFit: 0.8,
  /** A hidden object coasts on for so many frames, and keeps this share of its amodal mask after each. */
  coastingFrames: 16,
  fading: 0.97,
};

/** When a mask counts as the object's. */
export const ACCEPTANCE = {
  presence: 0.5,
  /** Flow makes even strange frames match somewhat. Where frames have matched this well, the least is higher. */
  steady: { match: 0.9, least: 0.7 },
  /** Away from where it was expected: the shares of its earlier confidence and familiarity that it must have. */
  confidence: 0.75,
  familiarity: 0.72,
  /** A mask of this quality is fine, and needs only this share of the familiarity. */
  fine: { quality: 0.85, familiarity: 0.6 },
};

/** Looking for the object in the whole frame. */
export const SEARCH = {
  /** Under this quality the frame is searched, and a find must be this much better than what it replaces. */
  doubtful: 0.5,
  better: 0.2,
  /** A find that falls to this share of its familiarity may have been something else all along. */
  drifted: 0.6,
  /** The most cells of one searched region, and how many times coarser than the object's close-up it may be. */
  cells: 200_000,
  coarsest: 2,
  /** In heat: the most that lying far from the expected place costs a peak, and the least that is worth a close-up. */
  distanceCost: 0.15,
  leastHeat: 0.12,
  peaks: 2,
};

/** How a view follows from the one before. A rate is one frame's share in a running mean. */
export const VIEW = {
  /** A view is whole if it has this share of the object's area and of a find's familiarity, and this quality. */
  whole: { share: 0.8, quality: 0.6 },
  /** What a cell of the amodal mask keeps while it is not seen: if nothing seems hidden, if something does, under a rival. */
  amodalDecay: { shown: 0.8, hidden: 0.96, covered: 0.98 },
  /** Of descent, so that new parts of the object are adopted slowly. */
  adoptionRate: 0.05,
  /** The misfit in colour above which a cell does not descend from where the flow says. */
  fairMisfit: 0.8,
  /** The whole area falls slowly, since the object may only be hidden. */
  areaRate: { rising: 0.25, falling: 0.05 },
  courseRate: 0.25,
  comotionRate: 0.25,
  /** Cells of overlap with a rival that move its depth half way to what they show. */
  overlapCells: 300,
  /** How like its key an object usually looks a frame later. It stands in for the key's own view. */
  usualFamiliarity: 0.7,
};

export const MEMORY = {
  /** The keys' share of the regression and the histograms, and a new frame's share of the rest. */
  keyShare: 0.35,
  learningRate: 0.15,
  /** A tracked mask that is expected to be worse than this teaches nothing. */
  leastQuality: 0.4,
  /** The object's share of the regression's weight, however few its cells. */
  objectWeight: 0.35,
  /** In frames: the longest interval between remembered ones, and how long places on the object are trusted. */
  longestInterval: 64,
  placeFrames: 32,
  /** Cells that take part in a readout: of all keys, of the last frame, and of each older one. */
  cells: { keys: 1024, last: 448, older: 96, lastNear: 320, olderNear: 160 },
};
