import type { ClipInfo, FrameSpan } from '../engine';
import { clamp } from '../geometry';
import { spanBetween } from './lanes';

/** In frames a second, where the source does not say. */
const DEFAULT_RATE = 24;
/** In milliseconds: how much playback makes up for after a late frame, so that it keeps the clip's pace. */
const MOST_LAG = 250;
/** How many frames to have at hand in the direction of travel, for each one against it. */
const AHEAD_FOR_BEHIND = 4;

/** The frame that the user asked for, and playback. */
export class Playhead {
  frame = $state(0);
  playing = $state(false);
  /** While frames are selected, the end of the selection that stays put. The other is the playhead. */
  anchor = $state<number | null>(null);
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

  /** The selected frames, or else this one. */
  get frames(): FrameSpan {
    return spanBetween(this.anchor ?? this.frame, this.frame);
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

  /** The playhead goes to the nearer end. */
  selectAll(): void {
    const last = this.count - 1;
    this.go(2 * this.frame > last ? last : 0);
    this.anchor = last - this.frame;
  }

  toggle(): void {
    this.playing = !this.playing && this.count > 1;
    this.direction = 1;
  }

  /** This frame and those likely to be asked for next, the likeliest first. */
  upcoming(most: number): number[] {
    const { frame, count, direction, playing } = this;
    const length = Math.min(most, count);
    if (playing) return Array.from({ length }, (_, offset) => (frame + offset) % count);
    const remoteness = (other: number): number =>
      Math.abs(other - frame) * ((other - frame) * direction < 0 ? AHEAD_FOR_BEHIND : 1);
    return Array.from({ length: 2 * length }, (_, offset) => frame - length + offset)
      .filter((other) => other >= 0 && other < count)
      .sort((a, b) => remoteness(a) - remoteness(b))
      .slice(0, length);
  }

  private play(): () => void {
    let due = performance.now() + this.period;
    const tick = (now: number): void => {
      request = requestAnimationFrame(tick);
      if (now < due || this.shownFrame() !== this.frame) return;
      due = Math.max(due + this.period, now - MOST_LAG);
      this.frame = (this.frame + 1) % this.count;
    };
    let request = requestAnimationFrame(tick);
    return () => cancelAnimationFrame(request);
  }
}
