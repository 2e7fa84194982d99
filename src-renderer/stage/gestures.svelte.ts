import type { Box, Drawing } from '../engine';
import { boxBetween, distance, indexIn, type Point } from '../geometry';
import { objectOf, type Effect, type WetPaint } from '../picture/ink.svelte';
import { colourAt } from '../picture/tone';
import type { Editor } from '../state/editor.svelte';
import { notices } from '../state/notices.svelte';

/** Where a pointer is, in the frame and in the screen's pixels. */
export interface Sample {
  readonly point: Point;
  readonly screen: Point;
  /** A pen's, from 0 to 1; null for a mouse or a finger. */
  readonly pressure: number | null;
}

/** The right button or Alt does the opposite, a pen's far end erases, and Ctrl chooses the object pointed at. */
export type Button = 'main' | 'other' | 'middle' | 'eraser' | 'choose';

/** A lasso or polygon that is not yet closed. */
export interface Draft {
  readonly frame: number;
  readonly effect: Effect;
  readonly points: readonly Point[];
}

/** What a pressed pointer does until it is released. */
interface Drag {
  move(sample: Sample): void;
  end?(): void;
  cancel?(): void;
}

/** The share of the brush's size that the lightest touch of a pen gives. */
const LIGHTEST = 0.2;
/** In screen pixels: how near a click must come to a polygon's first or last corner to close it. */
const CLOSING_REACH = 8;
/** In CSS pixels: how far a press must travel, across and down, to be a box and no click. */
const SMALLEST_BOX = 5;

/** Turns presses and moves on any pane into clicks, boxes, strokes, fills and pans. */
export class Gestures {
  /** The point of the frame under the pointer. */
  hover = $state.raw<Point | null>(null);
  draft = $state.raw<Draft | null>(null);
  /** The box that is being dragged. */
  box = $state.raw<Box | null>(null);
  /** While Space is held the pointer pans; `used` once it has. */
  grip = $state<'held' | 'used' | null>(null);
  isPanning = $state(false);
  private drag: Drag | null = null;

  constructor(private readonly editor: Editor) {
    $effect(() => {
      void [editor.tools.tool, editor.scene.frame];
      this.draft = null;
    });
  }

  press(sample: Sample, button: Button): void {
    const { tools, scene, playhead } = this.editor;
    if (this.drag) return;
    if (button === 'middle' || this.grip || (tools.tool === 'pan' && !tools.picking))
      return this.startPan(sample);
    if (!scene.picture) return;
    // What is painted on is what is seen, even if the playhead has run ahead.
    playhead.go(scene.frame);
    if (tools.picking) return this.pick(sample.point);
    if (button === 'choose') return this.chooseAt(sample.point);
    const effect = tools.effect(button);
    if (!effect) return notices.tell('Add an object to mark it.');
    if (button === 'eraser' || tools.hasSize) return this.startStroke(sample, effect, tools.size / 2);
    if (tools.tool === 'select') return this.startSelection(sample, effect);
    if (tools.tool === 'lasso') return this.startLasso(sample, effect);
    this.addCorner(sample.point, effect);
  }

  move(sample: Sample): void {
    this.drag?.move(sample);
    this.hover = sample.point;
    this.editor.scene.expectMark();
  }

  release(): void {
    this.drag?.end?.();
    this.drag = null;
    this.isPanning = false;
  }

  /** Gives up whatever is half done. */
  cancel(): void {
    this.drag?.cancel?.();
    this.drag = this.draft = this.editor.tools.picking = null;
    this.isPanning = false;
  }

  closeDraft(): void {
    const { draft } = this;
    this.draft = null;
    if (!draft || draft.points.length < 3) return;
    const paint: WetPaint = {
      frame: draft.frame,
      effect: draft.effect,
      shape: { kind: 'polygon', points: [...draft.points] },
    };
    this.editor.startPaint(paint);
    void this.editor.commitPaint(paint);
  }

  removeCorner(): void {
    const points = this.draft?.points.slice(0, -1) ?? [];
    this.draft = this.draft && points.length > 0 ? { ...this.draft, points } : null;
  }

  private startPan({ screen }: Sample): void {
    let last = screen;
    this.isPanning = true;
    this.grip &&= 'used';
    this.drag = {
      move: ({ screen }) => {
        this.editor.viewport.pan({ x: screen.x - last.x, y: screen.y - last.y });
        last = screen;
      },
    };
  }

  private chooseAt(point: Point): void {
    const id = this.editor.layers.objectAt(point);
    if (id !== null) this.editor.tools.choose(id);
  }

  /** A click, which becomes a box if it is dragged. One that removes is dragged into a thin stroke. */
  private startSelection(first: Sample, effect: Effect): void {
    const { editor } = this;
    const { clip, ink, scene } = editor;
    const { frame } = scene;
    const objectId = objectOf(effect)!;
    if (effect.kind === 'exclude')
      return this.startStroke({ ...first, pressure: null }, effect, ink.clickRadius);
    const shape: Drawing = { kind: 'stroke', points: [{ ...first.point, radius: ink.clickRadius }] };
    const click: WetPaint = { frame, effect, shape };
    editor.press(click);
    let isBox = false;
    this.drag = {
      move: ({ point, screen }) => {
        const travel = Math.min(Math.abs(screen.x - first.screen.x), Math.abs(screen.y - first.screen.y));
        isBox ||= travel >= SMALLEST_BOX * devicePixelRatio;
        if (isBox) this.box = boxBetween(first.point, point);
      },
      end: async () => {
        const { box } = this;
        if (isBox && box) {
          await editor.commitBox(frame, objectId, box);
          if (this.box === box) this.box = null;
        } else if (indexIn(clip, first.point) !== null) {
          editor.startPaint(click);
          await editor.commitPaint(click);
        }
      },
      cancel: () => (this.box = null),
    };
  }

  private startStroke(first: Sample, effect: Effect, radius: number): void {
    const { editor } = this;
    const discOf = ({ point, pressure }: Sample): Point & { radius: number } => ({
      ...point,
      radius: radius * (pressure === null ? 1 : LIGHTEST + (1 - LIGHTEST) * pressure),
    });
    const shape: Drawing = { kind: 'stroke', points: [discOf(first)] };
    const paint: WetPaint = { frame: editor.scene.frame, effect, shape };
    editor.press(paint);
    editor.startPaint(paint);
    this.drag = {
      move: (sample) => {
        shape.points.push(discOf(sample));
        editor.ink.extend(paint, { kind: 'stroke', points: shape.points.slice(-2) });
      },
      end: () => void editor.commitPaint(paint),
      cancel: () => editor.ink.remove(paint),
    };
  }

  private startLasso({ point }: Sample, effect: Effect): void {
    this.extendDraft(point, effect);
    this.drag = {
      move: ({ point }) => this.draft && this.extendDraft(point, effect),
      end: () => this.closeDraft(),
    };
  }

  private addCorner(point: Point, effect: Effect): void {
    const corners = this.draft?.points ?? [];
    const reach = (CLOSING_REACH * devicePixelRatio) / this.editor.viewport.camera.scale;
    const isNear = (corner?: Point): boolean => corner !== undefined && distance(corner, point) <= reach;
    // The second click of a double click lands on the last corner.
    if (!isNear(corners[0]) && !isNear(corners.at(-1))) this.extendDraft(point, effect);
    else if (corners.length >= 3) this.closeDraft();
  }

  private extendDraft(point: Point, effect: Effect): void {
    const draft = this.draft ?? { frame: this.editor.scene.frame, effect, points: [] };
    this.draft = { ...draft, points: [...draft.points, point] };
  }

  private pick(point: Point): void {
    const { tools, scene, clip } = this.editor;
    const share = (scene.picture?.width ?? 0) / clip.width;
    const colour = scene.picture && colourAt(scene.picture, { x: share * point.x, y: share * point.y });
    if (!colour || !tools.picking) return;
    tools.picked = { ...tools.picked, [tools.picking]: colour };
    tools.picking = tools.picked.backgroundColor ? null : 'backgroundColor';
    // The session hears of the object's colour with the background's, since alone it is no colour key.
    if (!tools.picking) void this.editor.changeSettings(tools.picked);
  }
}
