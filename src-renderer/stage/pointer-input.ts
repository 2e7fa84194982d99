import type { Attachment } from 'svelte/attachments';
import { on } from 'svelte/events';
import { isMac } from '../commands/chords';
import { clamp, distance, type Point } from '../geometry';
import type { Editor } from '../state/editor.svelte';
import { toFrame } from './camera';
import type { Button, Sample } from './gestures.svelte';

const BUTTONS: Record<number, Button | undefined> = { 1: 'middle', 2: 'other', 5: 'eraser' };
/** In pixels of wheel travel: what doubles the zoom, and the most that one event counts for. */
const WHEEL_DOUBLING = 320;
const WHEEL_LIMIT = 160;
/** A trackpad's pinch comes as a wheel with Ctrl and far smaller steps. */
const PINCH_GAIN = 4;

function buttonOf({ button, altKey, ctrlKey, metaKey }: PointerEvent): Button | undefined {
  if (button !== 0) return BUTTONS[button];
  // On a Mac, Ctrl makes a right click.
  if (altKey || (ctrlKey && isMac())) return 'other';
  return ctrlKey || metaKey ? 'choose' : 'main';
}

/** Feeds a pane's mouse, pen and touch events to the editor's gestures. Two fingers zoom and pan. */
export function pointerInput({ gestures, crosshair, viewport, input }: Editor): Attachment<HTMLElement> {
  return (element) => {
    const fingers = new Map<number, Sample>();
    let pressed: PointerEvent | null = null;

    function sampleOf(event: MouseEvent & Partial<PointerEvent>): Sample {
      const { left, top } = element.getBoundingClientRect();
      const screen: Point = {
        x: (event.clientX - left) * devicePixelRatio,
        y: (event.clientY - top) * devicePixelRatio,
      };
      const pressure = event.pointerType === 'pen' ? (event.pressure ?? null) : null;
      return { screen, point: toFrame(viewport.camera, viewport.pane, screen), pressure };
    }

    function down(event: PointerEvent): void {
      // A hand that rests on the screen beside a pen is not a gesture.
      if (event.pointerType === 'touch' && pressed?.pointerType !== 'pen')
        fingers.set(event.pointerId, sampleOf(event));
      if (fingers.size > 1) return input.run(() => gestures.cancel());
      const button = buttonOf(event);
      if (pressed || !button) return;
      pressed = event;
      element.setPointerCapture(event.pointerId);
      const sample = sampleOf(event);
      input.run(() => gestures.press(sample, button));
    }

    function pinch(id: number, now: Sample): void {
      const before = fingers.get(id)!.screen;
      const other = [...fingers].find(([finger]) => finger !== id)![1].screen;
      // The other finger stays on its point of the frame; both moving the same way adds up to a pan.
      const growth = distance(now.screen, other) / Math.max(1, distance(before, other));
      viewport.zoomTo(viewport.camera.scale * growth, toFrame(viewport.camera, viewport.pane, other));
      const shift = (axis: keyof Point): number =>
        (now.screen[axis] - other[axis] - (before[axis] - other[axis]) * growth) / 2;
      viewport.pan({ x: shift('x'), y: shift('y') });
    }

    function move(event: PointerEvent): void {
      if (fingers.has(event.pointerId)) {
        if (fingers.size > 1) pinch(event.pointerId, sampleOf(event));
        fingers.set(event.pointerId, sampleOf(event));
      }
      if (pressed && pressed.pointerId !== event.pointerId) return;
      crosshair.hide();
      // The positions between two screen refreshes keep a fast stroke round.
      const between = pressed ? (event.getCoalescedEvents?.() ?? []) : [];
      const samples = (between.length > 0 ? between : [event]).map(sampleOf);
      input.run(() => samples.forEach((sample) => gestures.move(sample)));
    }

    function up(event: PointerEvent): void {
      fingers.delete(event.pointerId);
      if (pressed?.pointerId !== event.pointerId) return;
      pressed = null;
      input.run(() => gestures.release());
    }

    function wheel(event: WheelEvent): void {
      event.preventDefault();
      const pixels = event.deltaMode === event.DOM_DELTA_PIXEL ? event.deltaY : event.deltaY * 40;
      const travel = clamp(pixels * (event.ctrlKey ? PINCH_GAIN : 1), -WHEEL_LIMIT, WHEEL_LIMIT);
      viewport.zoomTo(viewport.camera.scale * 2 ** (-travel / WHEEL_DOUBLING), sampleOf(event).point);
    }

    const removals = [
      on(element, 'pointerdown', down),
      on(element, 'pointermove', move),
      on(element, 'pointerup', up),
      on(element, 'pointercancel', up),
      on(element, 'pointerleave', () => (gestures.hover = null)),
      on(element, 'wheel', wheel, { passive: false }),
      on(element, 'contextmenu', (event) => event.preventDefault()),
    ];
    return () => {
      for (const remove of removals) remove();
      if (pressed) input.run(() => gestures.release());
    };
  };
}
