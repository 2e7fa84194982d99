import { Random } from '../../src-main/sampler/random';

/** The draws that scenes are made of. */
export class Dice extends Random {
  between(low: number, high: number): number {
    return low + (high - low) * this.uniform();
  }

  /** Uniform on a logarithmic scale. */
  scale(low: number, high: number): number {
    return low * (high / low) ** this.uniform();
  }

  below(count: number): number {
    return Math.floor(count * this.uniform());
  }

  chance(probability: number): boolean {
    return this.uniform() < probability;
  }

  sign(): number {
    return this.chance(0.5) ? 1 : -1;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)];
  }

  weighted<T>(choices: readonly (readonly [number, T])[]): T {
    let left = this.uniform() * choices.reduce((sum, [weight]) => sum + weight, 0);
    return (choices.find(([weight]) => (left -= weight) < 0) ?? choices[0])[1];
  }

  /** A smooth function of time, from about -1 to 1, that turns round every `frames` or so. */
  wave(frames: number): (t: number) => number {
    const [slow, fast] = [this.between(0.6, 1.4), this.between(1.5, 3)].map(
      (pace) => (pace * Math.PI) / frames,
    );
    const [first, second] = [this.between(0, 7), this.between(0, 7)];
    return (t) => 0.75 * Math.sin(slow * t + first) + 0.3 * Math.sin(fast * t + second);
  }
}
