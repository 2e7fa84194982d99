import { InputError } from '../input-error';
import { samplerSettingsSchema } from '../sampler/settings';

export interface PredictOptions {
  /** 1 unless given. */
  readonly seed?: number;
  /** A chain's sweeps, of which the first half is burn-in: from 1000 on a large graph to 20,000 on a small one. */
  readonly iterations?: number;
  /** 2 unless given. */
  readonly chains?: number;
  /** K, the cap on the truncation level k. Unless it is given, it rises when the chains press on it. */
  readonly maxModes?: number;
  /** The prior with k = n, which needs every eigenpair. */
  readonly untruncated?: boolean;
  readonly jump?: 'gibbs' | 'walk';
  /** The hyperparameters. Unless given, q = 2, gamma = min(20/n, 0.1) and a = b = 0. */
  readonly q?: number;
  readonly gamma?: number;
  readonly a?: number;
  readonly b?: number;
  /** The credible level: 0.95 unless given. */
  readonly level?: number;
  /** Called before each costly stage. */
  readonly onStage?: (stage: string) => void;
}

export type CheckedOptions = PredictOptions & Required<Pick<PredictOptions, 'seed' | 'jump' | 'level'>>;

export function checkOptions(options: PredictOptions): CheckedOptions {
  const { data, error } = samplerSettingsSchema.safeParse(options);
  if (error) throw new InputError(`${error.issues[0].path.join('.')}: ${error.issues[0].message}.`);
  if (options.untruncated && options.maxModes !== undefined) {
    throw new InputError('The untruncated prior uses every mode, so it takes no cap on them.');
  }
  return { ...options, ...data };
}
