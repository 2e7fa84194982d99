import { boxOfFrame, NO_BOX } from '../engine';
import { drawTrails } from '../lineage/draw-trails';
import { INTERVAL_SCALES, PROBABILITY_SCALE } from '../picture/colours';
import type { Layer, Outline } from '../picture/layers.svelte';
import type { PaneView } from '../state/display.svelte';
import type { Editor } from '../state/editor.svelte';
import { link } from '../state/link.svelte';
import { originOf } from './camera';
import { drawNumbers, drawPrompts, unitOf } from './draw-annotations';
import { drawBackdrop } from './draw-backdrop';

type Context = CanvasRenderingContext2D;

const STAGE_COLOUR = '#0d0e11';
const EDGE_COLOUR = '#2a2d34';
const STROKE_OPACITY = 0.85;
/** What is left of the opacity of a result that is out of date. */
const STALE_FADE = 0.55;
/** From this scale on, a pixel of the frame is drawn as a sharp square. */
const SHARP_SCALE = 3;

function drawLayer(context: Context, layer: Layer, opacity: number): void {
  if (!layer || opacity === 0) return;
  context.globalAlpha = opacity;
  layer.bitmap.drawOn(context);
}

/** Lengths are in CSS pixels, whatever the zoom. */
function drawOutlines(
  context: Context,
  outlines: readonly Outline[],
  style: { width: number; opacity: number; colour?: string; dash?: number },
): void {
  const unit = unitOf(context);
  context.globalAlpha = style.opacity;
  context.lineWidth = style.width * unit;
  context.lineJoin = 'bevel';
  context.setLineDash(style.dash ? [style.dash * unit, style.dash * unit] : []);
  for (const { path, color } of outlines) {
    context.strokeStyle = style.colour ?? color;
    context.stroke(path);
  }
}

/** A map covers only a box; the rest of the frame has its lowest colour. */
function drawMap(context: Context, { clip }: Editor, layer: Layer, lowest: string, opacity: number): void {
  const { a: scale, e: left, f: top } = context.getTransform();
  const snap = (value: number): number => Math.round(value * scale);
  const { x, y, width, height } = layer?.bitmap.box ?? NO_BOX;
  // Both parts end on the same whole screen pixels, or a seam would show.
  const hole = {
    x: snap(x),
    y: snap(y),
    width: snap(x + width) - snap(x),
    height: snap(y + height) - snap(y),
  };
  context.save();
  context.setTransform(1, 0, 0, 1, left, top);
  context.globalAlpha = opacity;
  context.fillStyle = lowest;
  context.beginPath();
  context.rect(0, 0, snap(clip.width), snap(clip.height));
  context.rect(hole.x, hole.y, hole.width, hole.height);
  context.fill('evenodd');
  layer?.bitmap.drawOn(context, hole);
  context.restore();
}

function drawResult(context: Context, editor: Editor, view: PaneView): void {
  const { layers, display, scene, tools } = editor;
  const fade = scene.status === 'stale' && !tools.byHand ? STALE_FADE : 1;
  const opacity = display.mapOpacity * fade;
  if (view === 'probability') drawMap(context, editor, layers.probability, PROBABILITY_SCALE.lowest, opacity);
  if (view === 'interval') {
    drawMap(context, editor, layers.interval, INTERVAL_SCALES[display.intervalScale].lowest, opacity);
  }
  if (view === 'mask') {
    drawMap(context, editor, null, '#000000', display.mapOpacity);
    drawLayer(context, layers.mask, opacity);
  }
  if (view === 'cutout') {
    // Until they arrive, the grey picture shows through.
    if (scene.maps?.cutouts) drawBackdrop(context, display, editor.clip);
    drawLayer(context, layers.cutouts, 1);
  }
  if (view === 'overlay') {
    drawLayer(context, layers.mask, display.overlayOpacity * fade);
    drawOutlines(context, layers.outlines, { width: 1.5, opacity: fade });
  }
  if (view === 'outline') drawOutlines(context, layers.outlines, { width: 2, opacity: fade });
  if (display.showBounds) {
    drawOutlines(context, layers.inner, { width: 1, opacity: fade, colour: '#ffffff' });
    drawOutlines(context, layers.outer, { width: 1, opacity: fade, colour: '#000000' });
    drawOutlines(context, layers.outer, { width: 1, opacity: fade, colour: '#ffffff', dash: 4 });
  }
}

function drawSketch(
  context: Context,
  { display }: Editor,
  outlines: readonly Outline[],
  view: PaneView,
): void {
  context.globalAlpha = view === 'outline' ? 0 : display.overlayOpacity;
  for (const { path, color } of outlines) {
    context.fillStyle = color;
    context.fill(path);
  }
  drawOutlines(context, outlines, { width: 1.5, opacity: 1 });
}

/** Draws one view of the scene on a pane's canvas. */
export function drawPane(context: Context, editor: Editor, view: PaneView): void {
  const { layers, scene, display, viewport, clip } = editor;
  const { scale } = viewport.camera;
  const origin = originOf(viewport.camera, viewport.pane);
  context.resetTransform();
  context.globalAlpha = 1;
  context.fillStyle = STAGE_COLOUR;
  context.fillRect(0, 0, context.canvas.width, context.canvas.height);
  // A dark frame would otherwise have no visible end.
  context.fillStyle = EDGE_COLOUR;
  context.fillRect(origin.x - 1, origin.y - 1, clip.width * scale + 2, clip.height * scale + 2);
  context.setTransform(scale, 0, 0, scale, origin.x, origin.y);
  context.imageSmoothingEnabled = scale < SHARP_SCALE && !Number.isInteger(scale);
  context.imageSmoothingQuality = scale < 0.5 ? 'medium' : 'low';

  const isOnPhoto = view === 'overlay' || view === 'outline' || !scene.maps;
  const photo = isOnPhoto ? layers.photo : layers.greyPhoto;
  photo?.bitmap.drawOn(context, boxOfFrame(clip));
  if (isOnPhoto && layers.sketch) drawSketch(context, editor, layers.sketch, view);
  else if (scene.maps) drawResult(context, editor, view);
  else drawLayer(context, layers.keyMask, display.overlayOpacity * STALE_FADE);
  if (isOnPhoto) drawTrails(context, editor);
  // Strokes would hide a map's values, so there they show only while they are being drawn.
  if (display.showStrokes && (isOnPhoto || editor.ink.isWet))
    drawLayer(context, editor.ink.layer, STROKE_OPACITY);
  if (!display.showStrokes || !isOnPhoto) return;
  drawPrompts(context, editor);
  if (link.state.objects.length > 1) drawNumbers(context, editor);
}
