import type { Attachment } from 'svelte/attachments';
import { on } from 'svelte/events';
import type { Playhead } from '../state/playhead.svelte';

/** Makes an element that spans the clip move the playhead. With Shift, a click or a drag selects frames. */
export function scrubbing(playhead: Playhead): Attachment<HTMLElement> {
  return (element) => {
    let selectingFrom: number | null = null;

    function frameAt({ clientX }: PointerEvent): number {
      const { left, width } = element.getBoundingClientRect();
      return Math.floor(((clientX - left) / width) * playhead.count);
    }

    function press(event: PointerEvent): void {
      const { frame } = (event.target as HTMLElement).dataset;
      if (event.shiftKey) playhead.anchor ??= playhead.frame;
      // The right button opens a menu, which is about the selected frames if there are any.
      if (event.button !== 0 && playhead.anchor !== null) return;
      if (event.button === 0) element.setPointerCapture(event.pointerId);
      // A marker leads to its own frame, though many may lie under it.
      playhead.go(frame ? Number(frame) : frameAt(event));
      selectingFrom = event.shiftKey ? playhead.frame : null;
    }

    function move(event: PointerEvent): void {
      if (!element.hasPointerCapture(event.pointerId)) return;
      playhead.go(frameAt(event));
      if (selectingFrom !== null && playhead.frame !== selectingFrom) playhead.anchor = selectingFrom;
    }

    const removals = [on(element, 'pointerdown', press), on(element, 'pointermove', move)];
    return () => removals.forEach((remove) => remove());
  };
}
