import type { Lane, ProjectObject } from '../engine';
import { clamp, type Size } from '../geometry';
import type { Culture } from '../lineage/culture.svelte';
import type { Effect } from '../picture/ink.svelte';
import { link } from './link.svelte';
import { objectsMatching } from './object-search';

export type Tool = 'select' | 'brush' | 'eraser' | 'lasso' | 'polygon' | 'pan';
export type KeyColour = 'keyColor' | 'backgroundColor';

/** The brush's diameter at first and at most, as shares of the frame's longer side. */
const FIRST_SIZE = 0.014;
const LARGEST_SIZE = 0.25;
/** What one press of a size key multiplies the diameter by. */
const SIZE_STEP = 1.25;

/** What the pointer does on the picture. */
export class Tools {
  tool = $state<Tool>('select');
  /** Which key colour the next click picks, in place of using the tool. */
  picking = $state<KeyColour | null>(null);
  /** The session's key colours, or the first of a pair that is being picked. */
  picked: Partial<Record<KeyColour, string>> = $derived({
    keyColor: link.state.settings.keyColor,
    backgroundColor: link.state.settings.backgroundColor,
  });
  onBackground = $state(false);
  /** Whether the tools change the shown mask itself, in place of leaving marks to compute it from. */
  byHand = $state(false);
  /** Whether edits by hand stay on their frame. */
  isHeld = $state(false);
  /** What the user typed to find an object. */
  query = $state('');
  /** The diameter, in pixels of the frame. */
  size = $state(1);
  readonly largestSize: number;
  private chosenId = $state(0);

  /** The object being marked; none only when all were deleted. */
  readonly object: ProjectObject | undefined = $derived(
    link.state.objects.find(({ id }) => id === this.chosenId) ?? link.state.objects.at(0),
  );

  readonly lane: Lane | undefined = $derived(link.state.lanes.find(({ id }) => id === this.object?.id));
  /** The objects in the list and in the lanes. */
  readonly listed = $derived.by(() =>
    objectsMatching(
      link.state.objects.filter(({ id }) => this.culture.shows(id)),
      this.query,
    ),
  );

  constructor(
    { width, height }: Size,
    private readonly culture: Culture,
  ) {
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
    if (tool === 'select') this.byHand = false;
  }

  editByHand(on: boolean): void {
    this.byHand = on;
    this.onBackground = false;
    if (on && (this.tool === 'select' || this.tool === 'pan')) this.use('brush');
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

  /** What the tool does, or its opposite, or erasing; null if that needs an object and there is none. */
  effect(way: 'main' | 'other' | 'eraser' = 'main'): Effect | null {
    const erases = way === 'eraser' || this.tool === 'eraser';
    const removes = erases || this.onBackground !== (way === 'other');
    const id = this.object?.id;
    if (erases && !this.byHand) return { kind: 'paint', ink: 'erase' };
    if (removes && !this.byHand && this.tool !== 'select') return { kind: 'paint', ink: 'background' };
    if (id === undefined) return null;
    if (this.byHand) return { kind: removes ? 'remove' : 'add', id };
    return removes ? { kind: 'exclude', id } : { kind: 'paint', ink: id };
  }
}
