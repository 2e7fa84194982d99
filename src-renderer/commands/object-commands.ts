// The commands that choose among the objects, or change the chosen one's track.
import OtherObjectDialog from '../dialogs/other-object-dialog.svelte';
import type { FrameSpan, Lane, Point, Track } from '../engine';
import { dialogs } from '../state/dialogs.svelte';
import type { Editor } from '../state/editor.svelte';
import { covers, lengthOf, spanInWords, withEnd } from '../state/lanes';
import { link } from '../state/link.svelte';
import { notices } from '../state/notices.svelte';
import type { Command } from './command';

/** Locking more masks than this takes long enough to be worth a word. */
const MANY_MASKS = 20;

/** A likely mother was last seen within so many frames. */
const RECENT_FRAMES = 5;

const hasObject = ({ tools }: Editor): boolean => tools.lane !== undefined;
const hasOthers = (): boolean => link.state.objects.length > 1;
const nameOf = (id: number): string => link.state.objects.find((object) => object.id === id)!.name;

const neighbour = (step: 1 | -1, label: string, key: string): Command => ({
  label,
  keys: [key],
  repeats: true,
  when: hasOthers,
  run: ({ tools }) => {
    const { objects } = link.state;
    tools.choose(objects.at((objects.indexOf(tools.object!) + step) % objects.length)!.id);
  },
});

const spanEnd = (end: keyof FrameSpan, label: string, undoing: string, key: string): Command => ({
  label,
  keys: [key],
  when: hasObject,
  toggle: {
    label: undoing,
    isOn: ({ tools, playhead: { frame, count } }) =>
      tools.lane?.span?.[end] === frame && frame !== (end === 'first' ? 0 : count - 1),
  },
  run: ({ tools, playhead: { frame, count } }) =>
    link.session.setSpan(tools.lane!.id, withEnd(tools.lane!.span, end, frame, count)),
});

/** Switches something on for the selected frames, or off if all of them have it. The selection ends with it. */
function overFrames(
  [label, undoing]: readonly [string, string],
  key: string,
  lanesOf: (editor: Editor) => readonly Lane[],
  field: 'absent' | 'locks',
): Command {
  const isOn = (editor: Editor): boolean =>
    hasObject(editor) && lanesOf(editor).every((lane) => covers(lane[field], editor.playhead.frames));
  return {
    label,
    keys: [key],
    when: hasObject,
    toggle: { label: undoing, isOn },
    run: (editor) => {
      const { playhead, input } = editor;
      const [ids, frames, on] = [lanesOf(editor).map(({ id }) => id), playhead.frames, !isOn(editor)];
      const change = async (): Promise<void> => {
        if (field === 'locks') await link.session.setLocked(ids, frames, on);
        else await link.session.setAbsent(ids[0], frames, on);
        playhead.anchor = null;
      };
      const isLocking = field === 'locks' && on;
      if (isLocking && lengthOf(frames) > 1 && link.state.run.status === 'running') {
        // Marking goes on meanwhile.
        playhead.anchor = null;
        return notices.during(
          `Locking ${spanInWords(frames)} once they are tracked…`,
          link.session.setLocked(ids, frames, on),
        );
      }
      const held = input.hold(change);
      return isLocking && ids.length * lengthOf(frames) > MANY_MASKS
        ? notices.during(`Locking ${spanInWords(frames)}…`, held)
        : held;
    },
  };
}

const chosenLane = ({ tools }: Editor): Lane[] => [tools.lane!];

/** An object that was never marked has no result to lock. */
const markedLanes = (editor: Editor): readonly Lane[] => {
  const { first, last } = editor.playhead.frames;
  const isIn = (id: number): boolean => {
    const track = editor.culture.tracks.get(id);
    return track !== undefined && track.first <= last && track.last >= first;
  };
  const marked = link.state.lanes.filter(({ id, keys, locks }) =>
    editor.culture.lineage ? isIn(id) : keys.length + locks.length > 0,
  );
  return marked.length > 0 ? marked : chosenLane(editor);
};

function askForOther(editor: Editor, title: string, text: string, verb: string): Promise<number | null> {
  editor.playhead.playing = false;
  const { tools, scene } = editor;
  return dialogs.show(OtherObjectDialog, {
    title,
    text,
    verb,
    id: tools.object!.id,
    measurements: scene.measurements,
  });
}

async function merge(editor: Editor): Promise<void> {
  const { id, name } = editor.tools.object!;
  const text = `${name} takes over the other object's marks and track, and the other is deleted.`;
  const other = await askForOther(editor, `Merge into ${name}`, text, 'Merge');
  if (other === null) return;
  const merged = nameOf(other);
  await link.session.mergeObjects(id, other);
  notices.tell(`${merged} is now part of ${name}.`);
}

async function swap(editor: Editor): Promise<void> {
  const { id, name } = editor.tools.object!;
  const { frame } = editor.playhead;
  const text = `From frame ${frame} on, each of the two gets the other's track.`;
  const other = await askForOther(editor, `Swap ${name} with`, text, 'Swap');
  if (other === null) return;
  await link.session.swapObjects(id, other, frame);
  notices.tell(`Swapped ${name} and ${nameOf(other)} from frame ${frame} on.`);
}

function split({ tools, playhead: { frame, count }, input }: Editor): Promise<void> {
  const { id, name } = tools.object!;
  const frames = spanInWords({ first: frame, last: tools.lane!.span?.last ?? count - 1 });
  return input.hold(async () => {
    tools.choose(await link.session.splitObject(id, frame));
    notices.tell(`${tools.object!.name} takes over from ${name} on ${frames}.`);
  });
}

const chosenTrack = ({ culture, tools }: Editor): Track | undefined =>
  culture.tracks.get(tools.object?.id ?? 0);

/** Offers the tracks that start earlier, by how near they were when this one began. */
async function setParent(editor: Editor): Promise<void> {
  const { id, first, path } = chosenTrack(editor)!;
  const placeOf = (track: Track): Point => {
    const at = 2 * (Math.min(track.last, first - 1) - track.first);
    return { x: track.path[at], y: track.path[at + 1] };
  };
  const earlier = [...editor.culture.tracks.values()].filter((track) => track.first < first);
  const recent = earlier.filter(({ last }) => last >= first - RECENT_FRAMES);
  const parent = await dialogs.show(OtherObjectDialog, {
    title: `Parent of ${nameOf(id)}`,
    text: `If the parent lives on past frame ${first - 1}, the rest of its track becomes the other daughter.`,
    verb: 'Set parent',
    id,
    measurements: [
      { id, centroid: { x: path[0], y: path[1] } },
      ...recent.map((track) => ({ id: track.id, centroid: placeOf(track) })),
    ],
  });
  if (parent !== null) await link.session.setParent(id, parent);
}

export const OBJECT_COMMANDS = {
  'add-object': { label: 'Add object', keys: ['N'], run: (editor) => editor.addObject() },
  'previous-object': neighbour(-1, 'Previous object', 'ArrowUp'),
  'next-object': neighbour(1, 'Next object', 'ArrowDown'),
  solo: {
    label: 'Solo',
    keys: ['Shift+S'],
    toggle: { label: 'Show the others again', isOn: ({ display }) => display.solo },
    run: ({ display }) => (display.solo = !display.solo),
  },
  'start-here': spanEnd('first', 'Start here', 'Start with the clip', 'I'),
  'end-here': spanEnd('last', 'End here', 'End with the clip', 'O'),
  'select-range': {
    label: 'Select frames from here',
    keys: ['Q'],
    toggle: { label: 'Deselect the frames', isOn: ({ playhead }) => playhead.anchor !== null },
    run: ({ playhead }) => (playhead.anchor = playhead.anchor === null ? playhead.frame : null),
  },
  'absent-here': overFrames(['Absent here', 'Not absent here'], 'A', chosenLane, 'absent'),
  lock: overFrames(['Lock', 'Unlock'], 'Shift+L', chosenLane, 'locks'),
  'lock-all': overFrames(['Lock all objects', 'Unlock all objects'], 'Alt+L', markedLanes, 'locks'),
  merge: { label: 'Merge with…', keys: ['M'], when: hasOthers, run: merge },
  split: { label: 'Split here', keys: ['Shift+M'], when: hasObject, run: split },
  'swap-ids': { label: 'Swap from here with…', keys: ['Shift+X'], when: hasOthers, run: swap },
  'set-parent': { label: 'Set parent…', when: (editor) => chosenTrack(editor)?.first, run: setParent },
  'cut-parent': {
    label: 'Cut from its parent',
    when: (editor) => chosenTrack(editor)?.parent,
    run: ({ tools }) => link.session.setParent(tools.object!.id, 0),
  },
  'clear-object': {
    label: 'Clear its marks here',
    keys: ['Shift+Delete'],
    when: ({ tools, scene }) => tools.lane?.keys.some(({ frame }) => frame === scene.frame),
    run: ({ tools, scene }) => link.session.clearFrame(scene.frame, tools.object!.id),
  },
} satisfies Record<string, Command>;
