// Everything that a key, a menu item or a tool button can do, in one table.
import ExportDialog from '../dialogs/export-dialog.svelte';
import RangeDialog from '../dialogs/range-dialog.svelte';
import ShortcutsDialog from '../dialogs/shortcuts-dialog.svelte';
import type { MenuCommand } from '../engine';
import { baseName } from '../format';
import { mostDoubtfulFrame } from '../review/doubt';
import { dialogs } from '../state/dialogs.svelte';
import type { Editor } from '../state/editor.svelte';
import * as files from './files';
import { link } from '../state/link.svelte';
import { attempt, attemptInEditor, notices } from '../state/notices.svelte';
import type { Tool } from '../state/tools.svelte';
import type { Command } from './command';
import { OBJECT_COMMANDS } from './object-commands';

const tool = (id: Tool, label: string, key: string): Command => ({
  label,
  keys: [key],
  run: ({ tools }) => tools.use(id),
});

const step = (frames: number, label: string, key: string): Command => ({
  label,
  keys: [key],
  repeats: true,
  run: ({ playhead }) => playhead.step(frames),
});

const toMarked = (direction: 1 | -1, label: string, key: string): Command => ({
  label,
  keys: [key],
  when: (editor) => editor.markedNeighbour(direction) !== undefined,
  run: (editor) => editor.playhead.go(editor.markedNeighbour(direction)!),
});

const toCheck = (direction: 1 | -1, label: string, key: string): Command => ({
  label,
  keys: [key],
  when: ({ review }) => review.stops.length > 0,
  run: ({ review }) => review.step(direction),
});

/** Goes to the top of the doubt curve, and chooses the object that the doubt is about. */
function goToDoubt({ playhead, tools }: Editor): void {
  const { result, laneResults } = link.state;
  const frame = mostDoubtfulFrame(result.doubt)!;
  const [worst] = [...laneResults].sort((a, b) => b.doubt[frame] - a.doubt[frame]);
  if (worst?.doubt[frame]) tools.choose(worst.id);
  playhead.go(frame);
}

const saving = (save: () => Promise<boolean>) => async (): Promise<void> => {
  if (await save()) notices.tell(`Saved ${baseName(link.state.project?.path ?? '')}`);
};

const importing =
  (purpose: 'masks-files' | 'masks-folder', partial = false) =>
  async ({ playhead }: Editor): Promise<void> => {
    const frames = await files.importMasks(purpose, playhead.frame, partial);
    if (frames.length > 0 && !frames.includes(playhead.frame)) playhead.go(frames[0]);
  };

const FILES = {
  'open-folder': {
    label: 'Open a folder of frames…',
    keys: ['Ctrl+O'],
    runAnywhere: () => files.chooseAndOpen('open-folder'),
  },
  'open-files': {
    label: 'Open a video or images…',
    keys: ['Ctrl+Shift+O'],
    runAnywhere: () => files.chooseAndOpen('open-files'),
  },
  'open-project': {
    label: 'Open a project…',
    keys: ['Ctrl+Alt+O'],
    runAnywhere: () => files.chooseAndOpen('open-project'),
  },
  'open-range': {
    label: 'Open part of a clip…',
    runAnywhere: async () => {
      const target = await dialogs.show(RangeDialog, {});
      if (target) await files.open(target);
    },
  },
  save: { label: 'Save', keys: ['Ctrl+S'], run: saving(files.save) },
  'save-as': { label: 'Save as…', keys: ['Ctrl+Shift+S'], run: saving(files.saveAs) },
  'import-masks': { label: 'Import masks…', keys: ['Ctrl+I'], run: importing('masks-files') },
  'import-masks-folder': { label: 'Import a folder of masks…', run: importing('masks-folder') },
  'import-partial-masks': { label: 'Import masks of some objects…', run: importing('masks-files', true) },
  export: { label: 'Export…', keys: ['Ctrl+E'], run: ({ clip }) => dialogs.show(ExportDialog, { clip }) },
  close: { label: 'Close', run: files.close },
  shortcuts: {
    label: 'Keyboard shortcuts',
    keys: ['?'],
    runAnywhere: () => dialogs.show(ShortcutsDialog, { groups: GROUPS }),
  },
} satisfies Record<string, Command>;

const MARKING = {
  select: tool('select', 'Select', 'W'),
  brush: tool('brush', 'Brush', 'B'),
  eraser: tool('eraser', 'Eraser', 'E'),
  lasso: tool('lasso', 'Lasso fill', 'L'),
  polygon: tool('polygon', 'Polygon fill', 'P'),
  'hand-edit': {
    label: 'Edit by hand',
    keys: ['T'],
    toggle: { label: 'Stop editing by hand', isOn: ({ tools }) => tools.byHand },
    run: ({ tools }) => tools.editByHand(!tools.byHand),
  },
  swap: {
    label: 'Swap object and background',
    keys: ['X'],
    run: ({ tools }) => tools.paintOn(!tools.onBackground),
  },
  'next-level': {
    label: 'Part, object or group',
    keys: ['U'],
    when: ({ tools, choices }) => tools.tool === 'select' && choices.isAmbiguous,
    run: (editor) => editor.chooseLevel(editor.choices.next),
  },
  smaller: { label: 'Smaller brush', keys: ['['], repeats: true, run: ({ tools }) => tools.resize(-1) },
  larger: { label: 'Larger brush', keys: [']'], repeats: true, run: ({ tools }) => tools.resize(1) },
  'accept-result': {
    label: 'Accept masks',
    keys: ['K'],
    when: ({ scene }) => scene.status === 'fresh',
    run: ({ scene }) => link.session.acceptResult(scene.frame),
  },
  'make-key': {
    label: 'Make key frame',
    keys: ['Shift+K'],
    when: ({ scene, tools }) => scene.status === 'fresh' && tools.object,
    run: ({ scene, tools }) => link.session.makeKey(scene.frame, tools.object!.id),
  },
  'clear-frame': {
    label: 'Clear marks',
    keys: ['Delete'],
    when: ({ scene }) => scene.marks,
    run: ({ scene }) => link.session.clearFrame(scene.frame),
  },
  undo: {
    label: 'Undo',
    keys: ['Ctrl+Z'],
    repeats: true,
    when: () => link.state.project?.undo,
    run: (editor) => editor.travel('undo'),
  },
  redo: {
    label: 'Redo',
    keys: ['Ctrl+Shift+Z', 'Ctrl+Y'],
    repeats: true,
    when: () => link.state.project?.redo,
    run: (editor) => editor.travel('redo'),
  },
  // During a run too: one that would stop at this frame then goes on through the clip.
  run: {
    label: 'Run',
    keys: ['R'],
    run: () => link.session.run(),
  },
  'cancel-run': {
    label: 'Cancel run',
    keys: ['Shift+R'],
    when: () => link.state.run.status === 'running',
    run: () => link.session.cancelRun(),
  },
} satisfies Record<string, Command>;

const MOVING = {
  play: {
    label: 'Play or pause',
    keys: ['Space'],
    when: ({ playhead }) => playhead.count > 1,
    run: ({ playhead }) => playhead.toggle(),
  },
  previous: step(-1, 'Previous frame', 'ArrowLeft'),
  next: step(1, 'Next frame', 'ArrowRight'),
  back: step(-10, 'Back 10 frames', 'Shift+ArrowLeft'),
  forward: step(10, 'Forward 10 frames', 'Shift+ArrowRight'),
  first: step(-Infinity, 'First frame', 'Home'),
  last: step(Infinity, 'Last frame', 'End'),
  'select-all': {
    label: 'Select all frames',
    keys: ['Ctrl+A'],
    run: ({ playhead }) => playhead.selectAll(),
  },
  'previous-marked': toMarked(-1, 'Previous marked frame', ','),
  'next-marked': toMarked(1, 'Next marked frame', '.'),
  'go-to-doubt': {
    label: 'Go to the most doubtful frame',
    keys: ['D'],
    when: () => mostDoubtfulFrame(link.state.result.doubt) !== null,
    run: goToDoubt,
  },
  'looks-right': {
    label: 'Looks right',
    keys: ['Y'],
    when: ({ scene, playhead, tools }) =>
      tools.object && scene.frame === playhead.frame && scene.status === 'fresh',
    run: ({ review, input }) => input.hold(() => review.pass()),
  },
  'next-check': toCheck(1, 'Next place to check', 'J'),
  'previous-check': toCheck(-1, 'Previous place to check', 'Shift+J'),
} satisfies Record<string, Command>;

const SEEING = {
  'next-view': { label: 'Next view', keys: ['V'], run: ({ display }) => display.cycleView(1) },
  'previous-view': { label: 'Previous view', keys: ['Shift+V'], run: ({ display }) => display.cycleView(-1) },
  strokes: {
    label: 'Show or hide marks',
    keys: ['S'],
    run: ({ display }) => (display.showStrokes = !display.showStrokes),
  },
  bounds: {
    label: 'Show or hide sure and possible',
    keys: ['C'],
    run: ({ display }) => (display.showBounds = !display.showBounds),
  },
  plots: {
    label: 'Plots',
    keys: ['G'],
    run: ({ display }) => (display.plots = display.plots ? null : 'objects'),
  },
  pan: tool('pan', 'Pan', 'H'),
  'zoom-in': {
    label: 'Zoom in',
    keys: ['+', '=', 'Ctrl++', 'Ctrl+='],
    repeats: true,
    run: ({ viewport, gestures }) => viewport.zoomStep(1, gestures.hover),
  },
  'zoom-out': {
    label: 'Zoom out',
    keys: ['-', 'Ctrl+-'],
    repeats: true,
    run: ({ viewport, gestures }) => viewport.zoomStep(-1, gestures.hover),
  },
  'zoom-fit': { label: 'Fit to window', keys: ['F', 'Ctrl+0'], run: ({ viewport }) => viewport.fit() },
  'zoom-actual': {
    label: 'Actual pixels',
    keys: ['0'],
    run: ({ viewport, gestures }) => viewport.zoomTo(1, gestures.hover),
  },
} satisfies Record<string, Command>;

export type CommandId =
  | keyof typeof FILES
  | keyof typeof MARKING
  | keyof typeof OBJECT_COMMANDS
  | keyof typeof MOVING
  | keyof typeof SEEING;

export const COMMANDS: Record<CommandId | MenuCommand, Command> = {
  ...FILES,
  ...MARKING,
  ...OBJECT_COMMANDS,
  ...MOVING,
  ...SEEING,
};

/** For the list of shortcuts, with the gestures that are not commands. */
const GROUPS: Record<string, readonly Pick<Command, 'label' | 'keys'>[]> = {
  Marking: [...Object.values(MARKING), { label: 'Do the opposite', keys: ['Right button'] }],
  'Marking by keyboard': [
    { label: 'Move the crosshair', keys: ['Alt+Arrows'] },
    { label: 'By one pixel', keys: ['Alt+Shift+Arrows'] },
    { label: 'Click', keys: ['Enter'] },
    { label: 'Right-click', keys: ['Shift+Enter'] },
    { label: 'Start or end a drag', keys: ['Ctrl+Enter'] },
  ],
  Objects: [
    ...Object.values(OBJECT_COMMANDS),
    { label: 'Choose by number', keys: ['1 to 9'] },
    { label: 'Choose in the picture', keys: ['Ctrl+Click'] },
  ],
  Seeing: [
    ...Object.values(SEEING),
    { label: 'Zoom at the pointer', keys: ['Wheel'] },
    { label: 'Pan with any tool', keys: ['Space+Drag'] },
  ],
  Frames: Object.values(MOVING),
  Files: Object.values(FILES),
};

export function isEnabled(id: CommandId, editor: Editor | null): boolean {
  const command = COMMANDS[id];
  return 'runAnywhere' in command || (editor !== null && (!command.when || Boolean(command.when(editor))));
}

/** Undefined for a command that is no toggle. */
export function isOn(id: CommandId, editor: Editor): boolean | undefined {
  const command = COMMANDS[id];
  return 'run' in command ? command.toggle?.isOn(editor) : undefined;
}

/** What the command would do now. */
export function labelOf(id: CommandId, editor: Editor): string {
  const command = COMMANDS[id];
  return 'run' in command && command.toggle?.isOn(editor) ? command.toggle.label : command.label;
}

export function perform(id: CommandId, editor: Editor | null): void {
  const command = COMMANDS[id];
  const tryTo = id in FILES ? attempt : attemptInEditor;
  if ('runAnywhere' in command) void tryTo(command.runAnywhere);
  else editor?.input.run(() => void (isEnabled(id, editor) && tryTo(() => command.run(editor))));
}
