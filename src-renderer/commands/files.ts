// Opening, saving and importing: each a conversation between the session and the user.
import FileDialog from '../dialogs/file-dialog.svelte';
import { ask, confirmReplace } from '../dialogs/questions';
import type { OpenTarget, Purpose } from '../engine';
import { baseName, counted } from '../format';
import { dialogs } from '../state/dialogs.svelte';
import { link } from '../state/link.svelte';
import { notices } from '../state/notices.svelte';

/** Empty if the user dismissed the dialog. */
export async function choosePaths(purpose: Purpose, start?: string): Promise<string[]> {
  if (link.isDesktop) return link.session.pickPaths(purpose);
  return (await dialogs.show(FileDialog, { purpose, start })) ?? [];
}

/** Like `saveAs`, answers whether the work was saved. */
export async function save(): Promise<boolean> {
  return (await link.session.save()) === 'saved' || saveAs();
}

export async function saveAs(): Promise<boolean> {
  const [path] = await choosePaths('save-project', link.state.project?.suggestedPath);
  if (!path) return false;
  if ((await link.session.saveAs(path, { overwrite: false })) === 'saved') return true;
  if (!(await confirmReplace('Replace the file?', `A project named ${baseName(path)} is already there.`)))
    return false;
  return (await link.session.saveAs(path, { overwrite: true })) === 'saved';
}

/** Whether what is open may go, because the user saved it or gave it up. */
async function mayDiscard(): Promise<boolean> {
  const choice = await ask({
    title: 'Save your changes?',
    text: `The work on ${link.state.clip?.name} has changes that are not saved.`,
    choices: { discard: "Don't save", save: 'Save' },
  });
  return choice === 'discard' || (choice === 'save' && (await save()));
}

async function findFrames(expected: string): Promise<string[]> {
  const purpose = await ask({
    title: 'The frames have moved',
    text: `They are no longer at ${expected}. Show where they are now, and your marks will be kept.`,
    choices: { 'open-files': 'Find files…', 'open-folder': 'Find folder…' },
  });
  return purpose ? choosePaths(purpose) : [];
}

export async function open(target: OpenTarget, discard = false): Promise<void> {
  notices.clear();
  const outcome = await link.session.open(target, { discard });
  if (outcome.status === 'unsaved' && (await mayDiscard())) return open(target, true);
  if (outcome.status === 'frames-missing') {
    const relink = await findFrames(outcome.expected);
    if (relink.length > 0) return open({ ...target, relink }, discard);
  }
}

export async function chooseAndOpen(purpose: Purpose): Promise<void> {
  const paths = await choosePaths(purpose);
  if (paths.length > 0) await open({ paths });
}

export async function close(): Promise<void> {
  if ((await link.session.close({ discard: false })) === 'unsaved' && (await mayDiscard())) {
    await link.session.close({ discard: true });
  }
}

/** Answers with the frames that got a mask. */
export async function importMasks(purpose: Purpose, frame: number, partial: boolean): Promise<number[]> {
  const paths = await choosePaths(purpose);
  if (paths.length === 0) return [];
  const frames = await link.session.importMasks(paths, frame, { partial });
  const remark = link.state.source.warnings.length > 0 ? ' See the notes under Input.' : '';
  notices.tell(`Imported ${counted(frames.length, 'key frame')}.${remark}`);
  return frames;
}
