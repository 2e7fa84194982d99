import { InvalidArgumentError, Option, type Command } from 'commander';
import type { ZodType } from 'zod';
import { settingsSchema } from '../../segment/settings';

/** A flag whose value is a number that `schema` accepts. It has no default, so that it only overrides. */
export function numberOption(flags: string, description: string, schema: ZodType): Option {
  return new Option(flags, description).argParser((text) => {
    const value = text.trim() === '' ? NaN : Number(text);
    if (!Number.isFinite(value)) throw new InvalidArgumentError('It must be a number.');
    const problem = schema.safeParse(value).error?.issues[0];
    if (problem) throw new InvalidArgumentError(`${problem.message}.`);
    return value;
  });
}

/** Adds the flags that `segment` and `graph` share. Their values arrive under the names of `Settings`. */
export function addSamplerOptions(command: Command): Command {
  const { seed, iterations, chains, maxModes, jump, q, gamma, a, b } = settingsSchema.shape;
  const options = [
    numberOption('--seed <n>', 'the same seed gives the same result (default: 1)', seed),
    numberOption('--iterations <n>', "a chain's sweeps; the first half is burn-in", iterations),
    numberOption('--chains <n>', 'independent chains (default: 2)', chains),
    numberOption('--max-modes <K>', 'the most eigenvectors to use; fewer is smoother', maxModes),
    new Option('--jump <move>', 'how the truncation level k moves (default: gibbs)').choices(
      jump.unwrap().options,
    ),
    numberOption('--q <power>', "the Laplacian's power in the prior; higher is smoother", q),
    numberOption(
      '--gamma <rate>',
      'the rate of the prior on k (default: 20 / vertices; for graph, at most 0.1)',
      gamma,
    ),
    numberOption('--a <shape>', 'the shape of the gamma prior on the scale c (default: 0)', a),
    numberOption('--b <rate>', 'the rate of that prior (default: 0)', b),
  ];
  for (const option of options) command.addOption(option.helpGroup('Sampler:'));
  return command;
}
