export const ENCODER = { samples: 3500, steps: 2500 };

/**
 * A round writes `samples` new ones, and takes `steps` on the samples of the `recent` rounds before it, with the
 * learning rate going from the first of `rates` to the second.
 */
const round = (samples, steps, rates, recent) => ({ samples, steps, rates, recent });

export const DECODERS = {};
