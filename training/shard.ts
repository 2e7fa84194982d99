import { appendFileSync, writeFileSync } from 'node:fs';
import { quantize } from '../src-main/evidence/image/filters';
import type { Tensor } from '../src-main/networks/infer';

/** Samples for the fitting scripts: their tensors as bytes in NAME.bin, and a line for each in NAME.jsonl. */
export class Shard {
  private offset = 0;
  count = 0;

  constructor(private readonly name: string) {
    for (const ending of ['bin', 'jsonl']) writeFileSync(`${name}.${ending}`, '');
  }

  /** Values are stored in steps of `step`, up to 127 steps from 0. */
  add(tensors: Record<string, Tensor>, step: (name: string) => number, facts: object = {}): void {
    const layout = Object.entries(tensors).map(([name, { dims, data }]) => {
      const bytes = quantize(data, 1 / step(name), 128);
      appendFileSync(`${this.name}.bin`, bytes);
      this.offset += bytes.length;
      return [name, { dims, step: step(name), offset: this.offset - bytes.length }];
    });
    appendFileSync(
      `${this.name}.jsonl`,
      `${JSON.stringify({ ...facts, tensors: Object.fromEntries(layout) })}\n`,
    );
    this.count++;
  }
}
