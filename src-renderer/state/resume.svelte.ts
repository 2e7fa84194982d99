import type { ClipInfo } from '../engine';
import type { Playhead } from './playhead.svelte';
import type { Tool, Tools } from './tools.svelte';

let place: { key: string; frame: number; id?: number; tool: Tool; size: number } | undefined;

/** When a clip follows another from the same source, the user goes on where they were. */
export function resume({ key, follows }: ClipInfo, playhead: Playhead, tools: Tools): void {
  if (place && place.key === follows) {
    playhead.go(place.frame);
    if (place.id) tools.choose(place.id);
    tools.use(place.tool);
    tools.size = Math.min(place.size, tools.largestSize);
  }
  $effect(() => {
    place = { key, frame: playhead.frame, id: tools.object?.id, tool: tools.tool, size: tools.size };
  });
}
