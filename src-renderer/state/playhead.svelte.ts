import type { ClipInfo } from '../engine';
import { clamp } from '../geometry';

/** In frames a second, where the source does not say. */
const DEFAULT_RATE = 24;
/** In frames: how many to keep at hand against the direction of travel. */
const BEHIND = 2;

/** The frame that the user asked for, and playback. */
export class Playhead {
  frame = $state(0);
  playing = $state(false);
  readonly count: number;
  private readonly period: number;
  private direction = 1;

  constructor(
    { stems, frameRate }: ClipInfo,
    /** Playback waits for the screen rather than skip frames. */
    private readonly shownFrame: () => number,
  ) {
    this.count = stems.length;
    this.period = 1000 / (frameRate || DEFAULT_RATE);
    $effect(() => (this.playing ? this.play() : undefined));
  }

  go(frame: number): void {
    const target = clamp(Math.round(frame), 0, this.count - 1);
    this.direction = Math.sign(target - this.frame) || this.direction;
    this.frame = target;
    this.playing = false;
  }

  step(frames: number): void {
    this.go(this.frame + frames);
  }

  toggle(): void {
    this.playing = !this.playing && this.count > 1;
    this.direction = 1;
  }

  /** This frame and those likely to be asked for next, the likeliest first. */
  upcoming(ahead: number): number[] {
    const { frame, count, direction, playing } = this;
    const offsets = Array.from({ length: ahead + 1 }, (_, offset) => offset);
    if (playing) return offsets.map((offset) => (frame + offset) % count);
    for (let behind = 1; behind <= Math.min(BEHIND, ahead - 1); behind++) offsets.push(-behind);
    return offsets.map((offset) => frame + offset * direction).filter((index) => index >= 0 && index < count);
  }

  private play(): () => void {
    let due = performance.now() + this.period;
    const tick = (now: number): void => {
      request = requestAnimationFrame(tick);
      if (now < due || this.shownFrame() !== this.frame) return;
      due = Math.max(due + this.period, now);
      this.frame = (this.frame + 1) % this.count;
    };
    let request = requestAnimationFrame(tick);
    return () => cancelAnimationFrame(request);
  }
}
