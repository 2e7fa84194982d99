import { unitOf } from '../stage/draw-annotations';
import type { Editor } from '../state/editor.svelte';
import { trailOf } from './tree';

/** Where each shown object has just been. All of one colour make one path, which keeps a thousand quick. */
export function drawTrails(context: CanvasRenderingContext2D, { culture, layers, scene }: Editor): void {
  if (!culture.lineage || culture.trail === 0) return;
  const paths = new Map<string, Path2D>();
  for (const { id, color } of layers.shownObjects) {
    const track = culture.tracks.get(id);
    if (!track || scene.frame < track.first || scene.frame > track.last) continue;
    const points = trailOf(track, scene.frame, culture.trail, (mother) => culture.tracks.get(mother));
    const path = paths.get(color) ?? paths.set(color, new Path2D()).get(color)!;
    for (let i = 0; i < points.length; i += 2)
      path[i ? 'lineTo' : 'moveTo'](points[i] + 0.5, points[i + 1] + 0.5);
  }
  context.globalAlpha = 0.9;
  context.lineWidth = 1.5 * unitOf(context);
  context.lineJoin = 'round';
  context.setLineDash([]);
  for (const [colour, path] of paths) {
    context.strokeStyle = colour;
    context.stroke(path);
  }
}
