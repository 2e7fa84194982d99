import { setImmediate } from 'node:timers/promises';
import { joined } from '../kernels/scratch-planes';
import { infer, type Outputs, type Tensor } from './infer';

/** By their size, the pictures that were asked for in this turn of the event loop. */
const batches = new Map<string, { pictures: Tensor[]; outputs: Promise<Outputs<'backbone'>> }>();

const stacked = (tensors: readonly Tensor[]): Tensor =>
  tensors.length === 1
    ? tensors[0]
    : { data: joined(tensors.map(({ data }) => data)), dims: [tensors.length, ...tensors[0].dims.slice(1)] };

function member({ data, dims: [count, ...dims] }: Tensor, index: number): Tensor {
  const size = data.length / count;
  return { data: data.subarray(index * size, (index + 1) * size), dims: [1, ...dims] };
}

/** Runs the backbone on pictures of one size together. Each gets exactly what it would have got alone. */
export async function inferBackbone(picture: Tensor): Promise<Outputs<'backbone'>> {
  const size = picture.dims.join();
  if (!batches.has(size)) {
    const pictures: Tensor[] = [];
    const outputs = setImmediate().then(() => {
      batches.delete(size);
      return infer('backbone', { picture: stacked(pictures) });
    });
    batches.set(size, { pictures, outputs });
  }
  const { pictures, outputs } = batches.get(size)!;
  const index = pictures.push(picture) - 1;
  const own = Object.entries(await outputs).map(([name, tensor]) => [name, member(tensor, index)]);
  return Object.fromEntries(own);
}
