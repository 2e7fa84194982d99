import type { Size } from '../geometry';
import type { Display } from '../state/display.svelte';

/** In CSS pixels, whatever the zoom. */
const SQUARE = 10;
const [LIGHT, DARK] = ['#9a9a9a', '#666666'];

/** Fills the frame with what lies behind the cut-outs. */
export function drawBackdrop(
  context: CanvasRenderingContext2D,
  { backdrop, backdropColour }: Display,
  frame: Size,
): void {
  context.globalAlpha = 1;
  context.fillStyle =
    backdrop === 'checks' ? checks(context) : backdrop === 'colour' ? backdropColour : '#000000';
  context.fillRect(0, 0, frame.width, frame.height);
}

function checks(context: CanvasRenderingContext2D): CanvasPattern {
  const side = Math.round(SQUARE * devicePixelRatio);
  const tile = new OffscreenCanvas(2 * side, 2 * side).getContext('2d')!;
  tile.fillStyle = DARK;
  tile.fillRect(0, 0, 2 * side, 2 * side);
  tile.fillStyle = LIGHT;
  for (const corner of [0, side]) tile.fillRect(corner, corner, side, side);
  const pattern = context.createPattern(tile.canvas, 'repeat')!;
  pattern.setTransform(new DOMMatrix().scale(1 / context.getTransform().a));
  return pattern;
}
