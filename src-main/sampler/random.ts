import { kernel, written } from '../kernels/kernel';

/** A seeded source of random numbers (sfc32). The same seed words give the same stream everywhere. */
export class Random {
  private readonly state = Uint32Array.of(0x9e3779b9, 0x243f6a88, 0xb7e15162, 1);

  constructor(...seed: number[]) {
    for (const word of seed) {
      this.state[0] ^= word;
      this.state[1] ^= Math.floor(word / 2 ** 32);
      for (let i = 0; i < 15; i++) this.word();
    }
  }

  word(): number {
    const s = this.state;
    const result = (s[0] + s[1] + s[3]++) >>> 0;
    s[0] = s[1] ^ (s[1] >>> 9);
    s[1] = s[2] + (s[2] << 3);
    s[2] = ((s[2] << 21) | (s[2] >>> 11)) + result;
    return result;
  }

  /** In (0, 1), ends excluded. */
  uniform(): number {
    return (this.word() + 0.5) / 2 ** 32;
  }

  normal(): number {
    return Math.sqrt(-2 * Math.log(this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  /** A standard normal that exceeds the bound. In the tail it comes from an exponential, by Robert's method. */
  normalAbove(bound: number): number {
    if (!(bound < Infinity)) throw new RangeError(`No normal exceeds ${bound}.`);
    const rate = (bound + Math.sqrt(bound * bound + 4)) / 2;
    for (;;) {
      const x = bound < 0 ? this.normal() : bound - Math.log(this.uniform()) / rate;
      if (bound < 0 ? x > bound : this.uniform() < Math.exp(-0.5 * (x - rate) ** 2)) return x;
    }
  }

  /** With rate 1, by Marsaglia and Tsang's method. */
  gamma(shape: number): number {
    if (shape < 1) return this.gamma(shape + 1) * this.uniform() ** (1 / shape);
    const d = shape - 1 / 3;
    for (;;) {
      const x = this.normal();
      const v = (1 + x / Math.sqrt(9 * d)) ** 3;
      if (v > 0 && Math.log(this.uniform()) < (x * x) / 2 + d * (1 - v + Math.log(v))) return d * v;
    }
  }

  /** Replaces each mean with a draw of N(mean, 1) that has the given sign; a sign of 0 sets no condition. */
  truncatedNormals(means: Float32Array, signs: Int8Array): void {
    kernel('drawLatents', written(means), signs, means.length, this.word(), this.word());
  }
}
