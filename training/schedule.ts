/** A round writes `samples` new ones with the weights so far, then takes `steps` on all the network's samples. */
export interface Round {
  readonly samples: number;
  readonly steps: number;
  /** The learning rate, as a share of the peak for a network that starts from nothing. */
  readonly rate: number;
  /** The share of the weights it began with that it ends with; 0 unless given. A mean of two fits is steadier than either. */
  readonly kept?: number;
}

export interface Course {
  /** Taken first by a network that has no weights yet. A decoder's samples for it come from a stand-in. */
  readonly first: Round;
  readonly rounds: readonly Round[];
  /** The held-out scenes on which its weights are compared. The encoder has none, and the proposer its own. */
  readonly scenes: number;
}

/** In the order of training: each network's samples come from those before it. */
export const SCHEDULE = {
  // Another encoder would change every decoder's cues, so it is only fitted if there is none.
  encoder: { first: { samples: 3500, steps: 2500, rate: 1 }, rounds: [], scenes: 0 },
  proposer: {
    first: { samples: 0, steps: 0, rate: 0 },
    rounds: [{ samples: 1400, steps: 7000, rate: 0.6 }],
    scenes: 0,
  },
  tracker: {
    first: { samples: 3000, steps: 2000, rate: 1 },
    rounds: [
      { samples: 17000, steps: 7000, rate: 0.3 },
      { samples: 20000, steps: 10000, rate: 0.25, kept: 0.5 },
    ],
    scenes: 100,
  },
  selector: {
    first: { samples: 3000, steps: 2000, rate: 1 },
    rounds: [
      { samples: 4500, steps: 2500, rate: 0.25 },
      { samples: 3500, steps: 4500, rate: 0.15 },
    ],
    scenes: 240,
  },
  corrector: {
    first: { samples: 3000, steps: 2000, rate: 1 },
    rounds: [{ samples: 6000, steps: 4000, rate: 0.15, kept: 0.5 }],
    scenes: 100,
  },
} satisfies Record<string, Course>;

export type Network = keyof typeof SCHEDULE;
export const NETWORKS = Object.keys(SCHEDULE) as Network[];

/** The scenes of cells that calibration, the last stage, tracks. */
export const CALIBRATION_SCENES = 32;
