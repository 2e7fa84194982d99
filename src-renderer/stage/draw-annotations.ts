// What is drawn over the picture at one size on screen, whatever the zoom: boxes, clicks and objects' numbers.
import { inkOf } from '../engine';
import { BACKGROUND_INK, removalInk } from '../picture/colours';
import type { Editor } from '../state/editor.svelte';

type Context = CanvasRenderingContext2D;

/** In CSS pixels. */
const CLICK_RADIUS = 4.5;
/** With less `room` for each, numbers would hide the picture, so only the chosen one is drawn until the user zooms in. */
const TAG = { height: 14, padding: 4, font: 10, room: 100 ** 2 };

/** The length in the frame of one CSS pixel. */
export const unitOf = (context: Context): number => devicePixelRatio / context.getTransform().a;

export function drawPrompts(context: Context, { scene, layers, ink }: Editor): void {
  const unit = unitOf(context);
  const colourOf = (id: number): string | undefined =>
    layers.shownObjects.find((each) => each.id === id)?.color;
  context.globalAlpha = 1;
  context.lineWidth = 1.5 * unit;
  context.setLineDash([6 * unit, 4 * unit]);
  for (const { id, box } of scene.marks?.boxes ?? []) {
    context.strokeStyle = colourOf(id) ?? 'transparent';
    context.strokeRect(box.x, box.y, box.width, box.height);
  }
  context.setLineDash([]);
  const radius = Math.max(CLICK_RADIUS * unit, ink.clickRadius);
  for (const { x, y, value, removes } of ink.clicks) {
    const colour = layers.shownObjects.find(({ id }) => inkOf(id) === value)?.color ?? BACKGROUND_INK;
    context.fillStyle = removes ? removalInk(colour) : colour;
    context.strokeStyle = removes ? colour : '#ffffff';
    context.beginPath();
    context.arc(x, y, removes ? 1.25 * radius : radius, 0, 2 * Math.PI);
    context.fill();
    context.stroke();
    context.fillStyle = '#ffffff';
    if (removes) context.fillRect(x - 0.65 * radius, y - 0.75 * unit, 1.3 * radius, 1.5 * unit);
  }
}

/** Colours repeat among many objects, so each mask carries its number. The chosen one's is white. */
export function drawNumbers(context: Context, { layers, tools }: Editor): void {
  const transform = context.getTransform();
  context.save();
  context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  context.globalAlpha = 1;
  context.font = `600 ${TAG.font}px 'Inter Variable', sans-serif`;
  context.textAlign = 'center';
  context.textBaseline = 'middle';
  const { width: right, height: bottom } = context.canvas;
  const inView = (layers.sketch ?? layers.outlines)
    .map((outline) => ({ ...outline, at: transform.transformPoint(outline.top) }))
    .filter(({ at }) => at.x >= 0 && at.x <= right && at.y <= bottom && at.y >= -bottom);
  const isCrowded = inView.length * TAG.room * devicePixelRatio ** 2 > right * bottom;
  for (const { id, color, at } of isCrowded ? inView.filter((own) => own.id === tools.object?.id) : inView) {
    const [x, y] = [at.x / devicePixelRatio, Math.max(TAG.height, at.y / devicePixelRatio - 2)];
    const width = context.measureText(String(id)).width + 2 * TAG.padding;
    const isChosen = id === tools.object?.id;
    context.fillStyle = isChosen ? '#ffffff' : color;
    context.beginPath();
    context.roundRect(x - width / 2, y - TAG.height, width, TAG.height, 4);
    context.fill();
    context.fillStyle = '#0d0e11';
    context.fillText(String(id), x, y - TAG.height / 2 + 0.5);
  }
  context.restore();
}
