// A small perceptron with logistic outputs, which is fitted while the user waits.
import { filled, kernel } from '../../kernels/kernel';
import { unsetFloats } from '../../kernels/scratch-planes';
import type { Random } from '../../sampler/random';

/** `multiply` takes columns in fours, so there are four outputs, whether or not all are used. */
export const OUTPUTS = 4;
const HIDDEN = [48, 24];
/** In standard deviations: the noise on the inputs, which keeps a few examples from being learnt by heart. */
const NOISE = 0.3;
const BATCH = 192;
const ADAM = { rate: 0.012, momentum: 0.9, memory: 0.99, decay: 0.05 };

/** Weights are inputs by outputs, and their last row is the bias. */
interface Layer {
  readonly inputs: number;
  readonly outputs: number;
  readonly weights: Float32Array;
}

export interface Perceptron {
  /** Each input is multiplied by its gain, and its offset is added. */
  readonly gains: Float32Array;
  readonly offsets: Float32Array;
  readonly layers: readonly Layer[];
}

/** Rows of inputs, and for each `OUTPUTS` targets from 0 to 1. A target of NaN is unknown. One of -a says that
 * the row has no label, as all that are 0 have none, and the share a of those that are 1. */
export interface Samples {
  readonly inputs: Float32Array;
  readonly targets: Float32Array;
}

/** Random weights, with gains and offsets that standardise these samples. */
export function newPerceptron({ inputs, targets }: Samples, random: Random): Perceptron {
  const count = targets.length / OUTPUTS;
  const depth = inputs.length / count;
  const [sums, squares] = [new Float64Array(depth), new Float64Array(depth)];
  for (let i = 0; i < inputs.length; i += depth) {
    for (let k = 0; k < depth; k++) {
      sums[k] += inputs[i + k] / count;
      squares[k] += inputs[i + k] ** 2 / count;
    }
  }
  // An input that hardly varies here, such as the colour of a grey picture, is not magnified into noise.
  const gains = Float32Array.from(
    sums,
    (mean, k) => 1 / Math.sqrt(Math.max(0, squares[k] - mean ** 2) + 0.01),
  );
  const sizes = [depth, ...HIDDEN, OUTPUTS];
  const layers = sizes.slice(1).map((outputs, i) => ({
    inputs: sizes[i],
    outputs,
    weights: Float32Array.from(
      { length: (sizes[i] + 1) * outputs },
      () => random.normal() / Math.sqrt(sizes[i]),
    ),
  }));
  return { gains, offsets: gains.map((gain, k) => -gain * sums[k]), layers };
}

/** Room for each layer's outputs, for so many rows. */
export const activationsFor = ({ layers }: Perceptron, rows: number): Float32Array[] =>
  layers.map(({ outputs }) => unsetFloats(rows * outputs));

/** Standardises the inputs in place, and fills the activations. The last of them, which it returns, are log-odds. */
export function forward(
  { gains, offsets, layers }: Perceptron,
  inputs: Float32Array,
  rows: number,
  activations: readonly Float32Array[],
): Float32Array {
  kernel('affineRows', inputs, gains, offsets, -Infinity, filled(inputs), rows, gains.length);
  return layers.reduce((below, { inputs: depth, outputs, weights }, i) => {
    const [own, bias] = [activations[i], weights.subarray(depth * outputs)];
    const floor = i + 1 < layers.length ? 0 : -Infinity;
    kernel('multiply', below, depth, 1, weights, filled(own), rows, depth, outputs);
    kernel('affineRows', own, ONES, bias, floor, filled(own), rows, outputs);
    return own;
  }, inputs);
}

const ONES = new Float32Array(Math.max(...HIDDEN)).fill(1);

/** Minimises the cross-entropy by Adam, at a rate that falls to 0. The weights are changed in place. */
export function train(perceptron: Perceptron, samples: Samples, steps: number, random: Random): void {
  const { layers } = perceptron;
  const [depth, count] = [layers[0].inputs, samples.targets.length / OUTPUTS];
  const [inputs, rows] = [unsetFloats(BATCH * depth), new Int32Array(BATCH)];
  const [activations, errors] = [activationsFor(perceptron, BATCH), activationsFor(perceptron, BATCH)];
  const [gradients, transposes, means, squares] = [0, 0, 0, 0].map(() =>
    layers.map(({ weights }) => unsetFloats(weights.length).fill(0)),
  );
  const noises = unsetFloats(2 * inputs.length);
  for (let i = 0; i < noises.length; i++) noises[i] = (NOISE * random.normal()) / perceptron.gains[i % depth];
  for (let step = 0; step < steps; step++) {
    for (let i = 0; i < BATCH; i++) {
      const row = (rows[i] = random.word() % count);
      inputs.set(samples.inputs.subarray(row * depth, (row + 1) * depth), i * depth);
    }
    const noise = noises.subarray(depth * (random.word() % BATCH));
    kernel('linear', inputs, 1, noise, 1, 0, -Infinity, Infinity, filled(inputs), inputs.length);
    const [logits, last] = [forward(perceptron, inputs, BATCH, activations), errors.at(-1)!];
    for (let i = 0; i < logits.length; i++) {
      const target = samples.targets[rows[(i / OUTPUTS) | 0] * OUTPUTS + (i % OUTPUTS)];
      const p = Number.isNaN(target) ? 0 : 1 / (1 + Math.exp(-logits[i]));
      last[i] = target >= 0 ? p - target : p && p - (-target * p) / (1 - p - target * p);
    }
    const rate = ADAM.rate * Math.min((step + 1) / 30, 1 - step / steps);
    for (let i = layers.length - 1; i >= 0; i--) {
      const below = activations[i - 1] ?? inputs;
      gradientOf(layers[i], below, errors[i], gradients[i]);
      if (i > 0) passBack(layers[i], below, errors[i], transposes[i], errors[i - 1]);
      descend(layers[i].weights, gradients[i], means[i], squares[i], rate, step);
    }
  }
}

function gradientOf(
  { inputs, outputs }: Layer,
  below: Float32Array,
  errors: Float32Array,
  gradient: Float32Array,
): void {
  kernel('multiply', below, 1, inputs, errors, filled(gradient), inputs, BATCH, outputs);
  kernel('multiply', ONES, 0, 0, errors, filled(gradient.subarray(inputs * outputs)), 1, BATCH, outputs);
}

function passBack(
  { inputs, outputs, weights }: Layer,
  below: Float32Array,
  errors: Float32Array,
  transpose: Float32Array,
  passed: Float32Array,
): void {
  for (let i = 0; i < inputs; i++)
    for (let o = 0; o < outputs; o++) transpose[o * inputs + i] = weights[i * outputs + o];
  kernel('multiply', errors, outputs, 1, transpose, filled(passed), BATCH, outputs, inputs);
  // Arithmetic, since a branch here cannot be predicted.
  for (let i = 0; i < passed.length; i++) passed[i] *= Number(below[i] > 0);
}

function descend(
  weights: Float32Array,
  gradient: Float32Array,
  mean: Float32Array,
  square: Float32Array,
  rate: number,
  step: number,
): void {
  const { momentum, memory, decay } = ADAM;
  const unbiased = Math.sqrt(1 - memory ** (step + 1));
  for (let i = 0; i < weights.length; i++) {
    // The small terms keep the sums of a unit that never fires clear of subnormal numbers, which are slow.
    mean[i] = momentum * mean[i] + (1 - momentum) * gradient[i] + 1e-20;
    square[i] = memory * square[i] + (1 - memory) * gradient[i] * gradient[i] + 1e-10;
    weights[i] -= rate * ((unbiased * mean[i]) / Math.sqrt(square[i]) + decay * weights[i]);
  }
}
