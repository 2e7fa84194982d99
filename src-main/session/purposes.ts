import { IMAGE_EXTENSIONS, VIDEO_EXTENSIONS } from '../media/formats';
import { PROJECT_EXTENSION } from '../project/extension';
import type { Purpose } from './contract';

export interface Chooser {
  readonly title: string;
  readonly takes: 'folder' | 'file' | 'files' | 'new-file';
  /** The files of interest, by extension without the dot. Where a folder is wanted they tell which one. */
  readonly extensions: readonly string[];
}

const FOOTAGE = [...IMAGE_EXTENSIONS, ...VIDEO_EXTENSIONS];
const MASKS = [...FOOTAGE, 'json', 'xml', 'zip', 'roi', 'yaml', 'txt', 'npy'];

/** What each host's file dialog offers. */
export const CHOOSERS: Readonly<Record<Purpose, Chooser>> = {
  'open-folder': { title: 'Open a folder of frames', takes: 'folder', extensions: IMAGE_EXTENSIONS },
  'open-files': {
    title: 'Open a video or images',
    takes: 'files',
    extensions: [...FOOTAGE, PROJECT_EXTENSION],
  },
  'open-project': { title: 'Open a project', takes: 'file', extensions: [PROJECT_EXTENSION] },
  'save-project': { title: 'Save the project', takes: 'new-file', extensions: [PROJECT_EXTENSION] },
  'masks-folder': { title: 'Import a folder of masks', takes: 'folder', extensions: MASKS },
  'masks-files': { title: 'Import masks', takes: 'files', extensions: MASKS },
  'export-folder': { title: 'Export to a folder', takes: 'folder', extensions: [] },
};
