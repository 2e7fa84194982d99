import type { Ink, ProjectObject } from '../engine';
import { clamp, type Size } from '../geometry';
import { link } from './link.svelte';

export type Tool = 'brush' | 'eraser' | 'lasso' | 'polygon' | 'pan';
export type KeyColour = 'keyColor' | 'backgroundColor';

/** The brush's diameter at first and at most, as shares of the frame's longer side. */
const FIRST_SIZE = 0.014;
const LARGEST_SIZE = 0.25;
/** What one press of a size key multiplies the diameter by. */
const SIZE_STEP = 1.25;

/** What the pointer does on the picture. */
export class Tools {
  tool = $state<Tool>('brush');
  /** Which key colour the next click picks, in place of using the tool. */
  picking = $state<KeyColour | null>(null);
  /** The session's key colours, or the first of a pair that is being picked. */
  picked: Partial<Record<KeyColour, string>> = $derived({
    keyColor: link.state.settings.keyColor,
    backgroundColor: link.state.settings.backgroundColor,
  });
  onBackground = $state(false);
  /** The diameter, in pixels of the frame. */
  size = $state(1);
  readonly largestSize: number;
  private chosenId = $state(0);

  /** The object being marked; none only when all were deleted. */
  readonly object: ProjectObject | undefined = $derived(
    link.state.objects.find(({ id }) => id === this.chosenId) ?? link.state.objects.at(0),
  );

  constructor({ width, height }: Size) {
    const side = Math.max(width, height);
    this.size = Math.max(3, Math.round(side * FIRST_SIZE));
    this.largestSize = Math.max(32, Math.round(side * LARGEST_SIZE));
  }

  get hasSize(): boolean {
    return this.tool === 'brush' || this.tool === 'eraser';
  }

  use(tool: Tool): void {
    this.tool = tool;
    this.picking = null;
  }

  choose(id: number): void {
    this.chosenId = id;
    this.paintOn(false);
  }

  /** Whoever chooses what to paint means to paint. */
  paintOn(background: boolean): void {
    this.onBackground = background;
    if (this.tool === 'eraser' || this.tool === 'pan') this.use('brush');
  }

  resize(direction: 1 | -1): void {
    const change = Math.max(1, Math.round(Math.abs(this.size * SIZE_STEP ** direction - this.size)));
    this.size = clamp(this.size + direction * change, 1, this.largestSize);
  }

  /** What the tool paints with; null if that is an object and there is none. */
  ink(swapped = false): Ink | null {
    if (this.tool === 'eraser') return 'erase';
    return this.onBackground === swapped ? (this.object?.id ?? null) : 'background';
  }
}
