export const ENCODER = { samples: 3500, steps: 2500 };

/**
 * A round writes `samples` new ones, and takes `steps` on the samples of the `recent` rounds before it, with the
 * learning rate going from the first of `rates` to the second.
 */
const round = (samples, steps, rates = [1, 1], recent = 3) => ({ samples, steps, rates, recent });

export const DECODERS = {
  tracker: [
    round(1500, 0),
    round(0, 300),
    round(1500, 400),
    round(2000, 700),
    round(2000, 700),
    round(2500, 900),
    round(3000, 900),
    round(3000, 1500),
    round(3000, 1500),
    round(6500, 2000, [1, 0.8]),
    round(3000, 1500, [0.8, 0.7]),
    round(2500, 2300, [0.7, 0.4]),
    round(0, 2500, [0.4, 0.01]),
    round(6000, 0),
    round(0, 3200, [0.35, 0.01]),
  ],
  selector: [
    round(700, 0),
    round(0, 300),
    round(1500, 0),
    round(1500, 700),
    round(2000, 900),
    round(5000, 1200),
    round(2500, 2000, [1, 0.8]),
    round(2000, 1800, [0.8, 0.45]),
    round(0, 2000, [0.45, 0.01]),
    round(1300, 0),
    round(0, 1100, [0.25, 0.01], 2),
  ],
};
