import type { InferenceSession } from 'onnxruntime-common';
import { readModel } from './files';
import { loadRuntime } from './runtime';

export interface Tensor {
  readonly dims: readonly number[];
  readonly data: Float32Array;
}

type Taps = 'stride4' | 'stride8' | 'stride16' | 'stride32';
type Cues = 'stride1' | 'stride2' | 'stride4' | 'stride8';

/** Each model's inputs and outputs. docs/model-card.md describes them. */
interface Signatures {
  backbone: ['picture', Taps];
  encoder: [Taps, 'detail' | 'embedding'];
  proposer: [Taps | 'prompts', 'logits'];
  attention: ['queries' | 'queriesExtra' | 'keys' | 'keysExtra' | 'values', 'readout' | 'best'];
  gram: ['left' | 'right', 'product'];
  tracker: [Cues, 'logits' | 'verdict'];
  selector: [Cues, 'logits' | 'verdict'];
  corrector: [Cues, 'logits' | 'verdict'];
}

export type ModelName = keyof Signatures;
export type Inputs<Name extends ModelName> = Record<Signatures[Name][0], Tensor>;
export type Outputs<Name extends ModelName> = Record<Signatures[Name][1], Tensor>;

/** One thread each: the workers are the parallelism, and sums then have the same order on any machine. */
const OPTIONS: InferenceSession.SessionOptions = {
  intraOpNumThreads: 1,
  interOpNumThreads: 1,
  // Shapes change from call to call.
  enableMemPattern: false,
  logSeverityLevel: 3,
};

const sessions = new Map<ModelName, Promise<InferenceSession>>();

async function sessionOf(name: ModelName): Promise<InferenceSession> {
  const { InferenceSession } = await loadRuntime();
  if (!sessions.has(name)) sessions.set(name, InferenceSession.create(readModel(name), OPTIONS));
  return sessions.get(name)!;
}

/** Spares the first use of these models the wait. */
export async function loadModels(...names: ModelName[]): Promise<void> {
  for (const name of names) await sessionOf(name);
}

/** Runs a model, which this thread loads on first use. */
export async function infer<Name extends ModelName>(
  name: Name,
  inputs: Inputs<Name>,
): Promise<Outputs<Name>> {
  const session = await sessionOf(name);
  const { Tensor } = await loadRuntime();
  const feeds = Object.entries<Tensor>(inputs).map(([input, { data, dims }]) => [
    input,
    new Tensor(data, dims),
  ]);
  return (await session.run(Object.fromEntries(feeds))) as unknown as Outputs<Name>;
}
