import { on } from 'svelte/events';
import { dialogs } from '../state/dialogs.svelte';
import type { Editor } from '../state/editor.svelte';
import { attempt } from '../state/notices.svelte';
import { chordOf } from './chords';
import { COMMANDS, perform, type CommandId } from './commands';

/** In milliseconds: Space held for longer was meant for panning, even if no pan followed. */
const TAP = 400;
const TEXT_FIELDS = 'select, input:is([type=text], [type=number])';
const ARROW_CONTROLS = 'input:is([type=range], [type=radio])';
const SPACE_CONTROLS = 'button, summary, input:is([type=checkbox], [type=color])';

const BY_CHORD = new Map(
  Object.entries(COMMANDS).flatMap(([id, { keys = [] }]) =>
    keys.map((chord) => [chord, id as CommandId] as const),
  ),
);

/** Turns key presses anywhere in the window into commands. Answers with a function that stops it. */
export function listenToKeys(currentEditor: () => Editor | null): () => void {
  // A control that was merely clicked leaves Space and the arrows to the editor; one reached by keyboard keeps them.
  let reachedByKeyboard = false;
  let spaceDownAt = 0;

  function controlNeeds(target: Element, chord: string): boolean {
    if (target.closest('[role=menu]')) return true;
    if (target.matches(TEXT_FIELDS)) return !/^Ctrl\+(\w+\+)?[SOEI]$/.test(chord);
    if (!reachedByKeyboard) return false;
    if (chord === 'Space' || chord === 'Enter') return target.matches(SPACE_CONTROLS);
    return /^(Shift\+)?(Arrow|Home|End)/.test(chord) && target.matches(ARROW_CONTROLS);
  }

  /** The keys whose meaning depends on what the pointer is doing, and the digits. */
  function editingAction(editor: Editor, chord: string): (() => unknown) | null {
    const { gestures, crosshair, playhead } = editor;
    if (chord === 'Escape')
      return () => {
        gestures.cancel();
        crosshair.hide();
        playhead.anchor = null;
      };
    const withCrosshair = crosshair.actionOf(chord);
    if (withCrosshair) return withCrosshair;
    if (chord === 'Enter' && gestures.draft) return () => gestures.closeDraft();
    if (['Backspace', 'Delete', 'Ctrl+Z'].includes(chord) && gestures.draft)
      return () => gestures.removeCorner();
    if (/^[1-9]$/.test(chord)) return () => editor.chooseObject(Number(chord));
    if (chord !== 'Space') return null;
    return () => {
      spaceDownAt = performance.now();
      gestures.grip = 'held';
    };
  }

  function down(event: KeyboardEvent): void {
    const chord = chordOf(event);
    // It would select every label in the window.
    if (chord === 'Ctrl+A' && !(event.target as Element).matches(TEXT_FIELDS)) event.preventDefault();
    if (dialogs.open.length > 0 || controlNeeds(event.target as Element, chord)) return;
    const editor = currentEditor();
    const action = editor && editingAction(editor, chord);
    const id = BY_CHORD.get(chord);
    if (!action && !id) return;
    event.preventDefault();
    // Otherwise the key would light a focus ring on whatever was clicked last, or a button would take Enter.
    const movesCrosshair = /^Alt.*Arrow/.test(chord);
    if (!reachedByKeyboard || movesCrosshair) (event.target as HTMLElement).blur();
    if (event.repeat && !movesCrosshair && (action || !COMMANDS[id!].repeats)) return;
    if (!action) perform(id!, editor);
    // Space acts at once, since its release does.
    else if (chord === 'Space') action();
    else editor.input.run(() => void attempt(action));
  }

  function up(event: KeyboardEvent): void {
    const editor = currentEditor();
    if (event.key !== ' ' || !editor?.gestures.grip) return;
    event.preventDefault();
    if (editor.gestures.grip === 'held' && performance.now() - spaceDownAt < TAP) perform('play', editor);
    editor.gestures.grip = null;
  }

  const removals = [
    on(window, 'keydown', down),
    on(window, 'keyup', up),
    on(window, 'pointerdown', () => (reachedByKeyboard = false)),
    on(
      window,
      'focusin',
      ({ target }) => (reachedByKeyboard = (target as Element).matches(':focus-visible')),
    ),
    on(window, 'blur', () => {
      const editor = currentEditor();
      if (editor) editor.gestures.grip = null;
    }),
  ];
  return () => removals.forEach((remove) => remove());
}
