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
    round(6000, 2500, [0.4, 0.4]),
    round(5000, 3200, [0.4, 0.6]),
    round(6000, 3400, [0.7, 0.6], 4),
    round(6000, 2200, [0.6, 0.6], 5),
    round(6000, 4400, [0.6, 0.6], 6),
    round(5000, 4400, [0.6, 0.45], 7),
    round(5000, 4400, [0.45, 0.3], 7),
    round(0, 6000, [0.3, 0.005], 8),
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
    round(1300, 3100, [0.45, 0.45]),
    round(5000, 2600, [0.7, 0.5], 6),
    round(3500, 3000, [0.5, 0.3], 6),
    round(4500, 2500, [0.35, 0.15], 5),
    round(4000, 2500, [0.3, 0.15], 2),
    round(4000, 3000, [0.2, 0.05]),
    round(4500, 3200, [0.2, 0.1], 4),
    round(0, 3200, [0.15, 0.005], 6),
  ],
  corrector: [
    round(700, 0),
    round(8500, 300, [0.5, 0.5]),
    round(0, 3200, [0.5, 0.05]),
    round(7500, 0),
    round(6300, 5000, [0.4, 0.05], 4),
    round(0, 4500, [0.25, 0.005], 4),
  ],
};
