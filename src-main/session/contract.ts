/**
 * Everything that passes between the interface and the session, in either host. The interface gets a
 * `Connection` from `connect` in `hosts/client.ts`; `requests.ts` validates each call's arguments.
 *
 * The session owns the work (clip, marks, objects, settings, history, results). The interface owns how it
 * is looked at (current frame, tool, zoom, view, opacity, brightness). Frames are counted from 0 within
 * the opened range, and paths are those of the machine that the session runs on.
 */
import type { Lineage } from '../culture/lineage';
import type { Calibration } from '../export/calibration';
import type { Box } from '../geometry';
import type { FrameSpan } from '../marks/frame-span';
import type { Choices, Level } from '../marks/marks';
import type { FrameMarks } from '../marks/planes';
import type { Planes } from '../marks/to-planes';
import type { Finish } from '../matte/finish';
import type { Frame, PlaneChoice } from '../media/clip';
import type { FrameRange, Ink, ObjectChange, ProjectObject, Drawing } from '../project/schemas';
import type {
  FrameMaps,
  Measurement,
  Progress,
  Sketch,
  Source,
  SpanDiagnostics,
  Warning,
} from '../segment/result';
import type { Settings } from '../segment/settings';
import type { PackedMaps } from './packed-maps';

export type { DoubtfulStep, Lineage, Track } from '../culture/lineage';
export type { Choices, Level };
export type { ObjectMaps, Sketch, Source } from '../segment/result';
export type { Frame, FrameMaps, FrameMarks, FrameRange, Ink, Measurement, ProjectObject, Settings };
export type { Box, Calibration, Finish, FrameSpan, ObjectChange, Drawing, SpanDiagnostics, Warning };

/** An example to open, or a format to export. */
export interface Choice {
  readonly id: string;
  readonly label: string;
  readonly description: string;
}

export interface FormatChoice extends Choice {
  /** A heading to list it under, such as "Images". */
  readonly group: string;
  /** Whether to offer it ticked. */
  readonly isDefault: boolean;
}

export interface ClipInfo {
  /** Differs each time something is opened: cached frames, marks and maps belong to one key. */
  readonly key: string;
  /** The key of the clip that this one replaces, where the same source is now counted or read another way. */
  readonly follows?: string;
  readonly name: string;
  readonly path: string;
  readonly width: number;
  readonly height: number;
  /** Each frame's name; there are as many as frames. */
  readonly stems: readonly string[];
  readonly frameRate: number | null;
  /** Where to offer to export. It need not exist. */
  readonly exportFolder: string;
}

/** How the source was read. */
export interface SourceInfo {
  readonly choices: readonly PlaneChoice[];
  /** While a video is counted, the number of its frames is an estimate. */
  readonly counting: boolean;
  /** About the source and the masks that were last imported. They are among the state's `warnings` too. */
  readonly warnings: readonly string[];
}

export interface ProjectInfo {
  /** Null until the work is first saved. */
  readonly path: string | null;
  /** Where to offer to save. */
  readonly suggestedPath: string;
  /** Whether closing now would lose anything. */
  readonly dirty: boolean;
  /** What undo and redo would take back or repeat, such as "Paint"; null where there is nothing. */
  readonly undo: string | null;
  readonly redo: string | null;
}

export interface MarkedFrame {
  readonly frame: number;
  /** Whether it has a whole key mask, imported or accepted, rather than strokes alone. */
  readonly hasMask: boolean;
  /** Changes whenever `marks(frame)` would answer differently. */
  readonly revision: number;
}

/** A frame's marks, to be drawn. A field with nothing to show is left out. */
export interface ShownMarks extends Readonly<Planes> {
  /** What `strokes` covers, if they were asked for `cropped`. */
  readonly strokesBox?: Box;
  readonly boxes?: readonly { readonly id: number; readonly box: Box }[];
  /** What was said not to be an object: `pixels` covers `box`, and is 1 there. */
  readonly excluded?: readonly { readonly id: number; readonly box: Box; readonly pixels: Uint8Array }[];
}

/** What the user said of one object, along the timeline. Each list ascends. */
export interface Lane {
  readonly id: number;
  /** The frames with a prompt, other than "absent". */
  readonly keys: readonly {
    readonly frame: number;
    /** Of several kinds, the first of these is named. `held` is an edit by hand for this frame only. */
    readonly kind: 'mask' | 'box' | 'paint' | 'held';
    /** Whether there is such an edit, alone or not. */
    readonly hasHeldEdit?: true;
  }[];
  readonly absent: readonly FrameSpan[];
  readonly locks: readonly FrameSpan[];
  /** Null for the whole clip. */
  readonly span: FrameSpan | null;
}

/** What the shown results say of one object, along the timeline. */
export interface LaneResult {
  readonly id: number;
  /** For each frame: 0 without a result or where it is not found, else 1 + 254 x its doubt. Locked is sure. */
  readonly doubt: Uint8Array;
  /** By frame, where marks do anything. */
  readonly sources: Readonly<Record<number, Source>>;
}

/** An object's result on a frame that the user said looks right. */
export interface CheckedMask {
  readonly frame: number;
  readonly id: number;
  /** The stretch of doubt that passed with it. */
  readonly frames: FrameSpan;
  /** As they were then. */
  readonly doubt: number;
  readonly present: boolean;
  /** 0 while it holds. Once the mask has really changed, 1 - IoU of then and now. */
  readonly change: number;
}

export type CheckRequest = Pick<CheckedMask, 'id' | 'frames'>;

/** Soft as in the `soft-cutouts` format, or hard as in `cutouts`. */
export type CutoutEdge = 'soft' | 'hard';

/** An object's exported RGBA within a box. It is transparent elsewhere. */
export interface Cutout {
  readonly id: number;
  readonly box: Box;
  readonly data: Frame['data'];
}

/** The ids of two objects whose masks touch, the lower first. */
export type Contact = readonly [number, number];

/** A stale frame shows the result of earlier marks or settings, until a run reaches it. */
export type FrameStatus = 'none' | 'stale' | 'fresh';

/** The arrays have an entry for each frame. */
export interface ResultInfo {
  readonly status: readonly FrameStatus[];
  /** Whether a fresh result is only the first answer, which a finished run replaces. */
  readonly provisional: readonly boolean[];
  /** Changes when a run or a finish changes the frame's result. `maps` also depends on the threshold and the level. */
  readonly revisions: readonly number[];
  /** From 0 (sure) to 1; null without a result. */
  readonly doubt: readonly (number | null)[];
  /** The frame to correct next. */
  readonly suggestedFrame: number | null;
  /** Whether a run with the present marks and settings has finished. */
  readonly complete: boolean;
  /** Whether the chains of the last finished run agree; null without any. */
  readonly converged: boolean | null;
}

export type RunInfo =
  | { readonly status: 'idle' | 'cancelled' }
  | ({ readonly status: 'running' } & Progress)
  /** No marks, an unreadable frame, a dead worker... The marks are intact, and `run` tries again. */
  | { readonly status: 'failed'; readonly message: string };

export interface RecentProject {
  readonly path: string;
  readonly name: string;
}

/** Unsaved work that was autosaved by a process which then ended without closing it. */
export interface Recovery {
  readonly id: string;
  readonly name: string;
  /** The project file that it belongs in, if any. */
  readonly path: string | null;
  /** In milliseconds since 1970. */
  readonly savedAt: number;
  readonly markedFrames: number;
}

/** Plain data. A field that did not change keeps its identity from one state to the next. */
export interface SessionState {
  readonly version: string;
  readonly examples: readonly Choice[];
  readonly exportFormats: readonly FormatChoice[];
  /** The ids of the formats that were last exported, in any session; empty before the first time. */
  readonly lastFormats: readonly string[];
  /** Latest first, like `recoveries`. */
  readonly recent: readonly RecentProject[];
  readonly recoveries: readonly Recovery[];
  /** The name of what is being opened. */
  readonly opening: string | null;
  /** Null, like `project`, while nothing is open. */
  readonly clip: ClipInfo | null;
  readonly project: ProjectInfo | null;
  readonly source: SourceInfo;
  /** By ascending id, with those that were found. A newly opened clip has one. */
  readonly objects: readonly ProjectObject[];
  readonly settings: Settings;
  /** By ascending frame. */
  readonly marked: readonly MarkedFrame[];
  /** One for each of `objects`, in that order, like `laneResults`. */
  readonly lanes: readonly Lane[];
  readonly laneResults: readonly LaneResult[];
  /** By frame, then by id. */
  readonly checks: readonly CheckedMask[];
  /** Of the last finished run, while the settings have `findAll`, `divisions` or `link`. */
  readonly lineage: Lineage | null;
  /** About the input and the present marks. One goes when its cause does. */
  readonly warnings: readonly Warning[];
  /** What the user said of the size of a pixel and the time between frames. */
  readonly calibration: Calibration;
  /** What the source says of them. */
  readonly sourceCalibration: Calibration;
  /** Whether each change starts a run by itself, superseding any under way. On at first. */
  readonly live: boolean;
  readonly run: RunInfo;
  readonly result: ResultInfo;
  /** An export first waits for the result to be complete. */
  readonly exporting: { readonly stage: 'segmenting' | 'writing'; readonly fraction: number } | null;
}

export type OpenTarget =
  /** A folder, image, stack, video or project file, or a selection of images. `relink`: where a project's frames are now. */
  | { readonly paths: readonly string[]; readonly range?: FrameRange; readonly relink?: readonly string[] }
  | { readonly example: string }
  | { readonly recovery: string; readonly relink?: readonly string[] };

export type OpenOutcome =
  | { readonly status: 'opened' | 'cancelled' }
  /** Ask; then save and repeat the call, or repeat it with `discard`. */
  | { readonly status: 'unsaved' }
  /** Have the user find the frames, and repeat the call with `relink`. */
  | { readonly status: 'frames-missing'; readonly expected: string };

export type ExportOutcome =
  | { readonly status: 'done' | 'cancelled' }
  /** Nothing was written. Ask, and repeat the call with `overwrite`. */
  | { readonly status: 'exists'; readonly message: string };

/** A null returns a setting to its default. */
export type SettingsChange = { readonly [Name in keyof Settings]?: Settings[Name] | null };

/** Why paths are being chosen. The `-files` purposes take several. Relinking uses the first two. */
export type Purpose =
  | 'open-folder'
  | 'open-files'
  | 'open-project'
  | 'save-project'
  | 'masks-folder'
  | 'masks-files'
  | 'export-folder';

export interface FolderListing {
  readonly path: string;
  readonly parent: string | null;
  /** What joins `path` to a name that the user types. */
  readonly separator: string;
  /** Folders, then the files that suit the purpose, in natural order and without hidden ones. */
  readonly entries: readonly { readonly name: string; readonly path: string; readonly isFolder: boolean }[];
  /** Shortcuts: the home folder, the working folder, drives. */
  readonly places: readonly { readonly name: string; readonly path: string }[];
}

/**
 * A call that fails rejects with an `Error` whose message is fit to show, and changes nothing. The state
 * that a call leads to arrives before its answer. Edits apply in the order in which they are sent.
 */
export interface Calls {
  state(): Promise<SessionState>;

  /** What is open stays open unless the outcome is `opened`. */
  open(target: OpenTarget, options: { discard: boolean }): Promise<OpenOutcome>;
  cancelOpen(): Promise<void>;
  close(options: { discard: boolean }): Promise<'closed' | 'unsaved'>;
  /** Reads the source with the value of one of its choices. Only the channel can change once there are marks. */
  choose(name: PlaneChoice['name'], value: string | null): Promise<void>;
  /** On `needs-path`, choose one and call `saveAs`. */
  save(): Promise<'saved' | 'needs-path'>;
  /** Adds the extension where it is missing. On `exists`, ask and repeat with `overwrite`. */
  saveAs(path: string, options: { overwrite: boolean }): Promise<'saved' | 'exists'>;
  discardRecovery(id: string): Promise<void>;
  clearRecent(): Promise<void>;

  /** The pixels at full size and depth. Like `maps`, sent anew each time: the interface keeps them. */
  frame(frame: number): Promise<Frame>;
  /** With one pixel for each square of `step` by `step`, for playback. */
  reducedFrame(frame: number, step: number): Promise<Frame>;
  /** Likewise, scaled down to at most `height` rows. */
  thumbnail(frame: number, height: number): Promise<Frame>;
  marks(frame: number, options?: { readonly cropped: boolean }): Promise<ShownMarks>;
  /** What else an object's click could mean. Null unless one click on this frame is all that marks it. */
  choices(frame: number, id: number): Promise<Choices | null>;
  /** Finished, at the settings' threshold and level; null without a result. A stale frame may hold deleted objects. */
  maps(frame: number): Promise<FrameMaps | null>;
  /** The same in a fraction of the bytes. */
  packedMaps(frame: number): Promise<PackedMaps | null>;
  /** The mask of `maps` on coarse cells, to show until those arrive; null if there is none to be had sooner. */
  sketch(frame: number): Promise<Sketch | null>;
  /** One for each object of `maps`. */
  cutouts(frame: number, edge: CutoutEdge): Promise<Cutout[] | null>;
  /** For the plots: an entry for each of `count` frames from `first`, null where there is no result. */
  measurements(first: number, count: number): Promise<(readonly Measurement[] | null)[]>;
  /** Likewise, for the places to check. */
  contacts(first: number, count: number): Promise<(readonly Contact[] | null)[]>;
  /** Of the last finished run. */
  diagnostics(): Promise<readonly SpanDiagnostics[]>;

  /**
   * A click is a stroke of one point. Marks for an object are refused on its locked frames and outside its
   * span. Erasing takes the first of these that it meets: strokes, key masks, the computed mask.
   */
  paint(frame: number, shape: Drawing, ink: Ink): Promise<void>;
  /** Says that these pixels are not this object, and nothing of the others. */
  exclude(frame: number, shape: Drawing, id: number): Promise<void>;
  /** An object has one box on a frame; null removes it. What lies outside the frame is cut off. */
  setBox(frame: number, id: number, box: Box | null): Promise<void>;
  /** Says what the object's first click on this frame means. */
  setLevel(frame: number, id: number, level: Level): Promise<void>;
  /** Changes exactly these pixels of the object's shown mask. The frames around it follow, unless the edit is `held`. */
  editMask(
    frame: number,
    shape: Drawing,
    id: number,
    change: 'add' | 'remove',
    options?: { held: boolean },
  ): Promise<void>;
  /** Tracks the object afresh from its shown mask on this frame. */
  makeKey(frame: number, id: number): Promise<void>;
  /** Removes the frame's marks, or only those of one object. Locks stay. */
  clearFrame(frame: number, id?: number): Promise<void>;
  /** Makes the frame's shown masks key masks: those of all objects that have a result, or of one. */
  acceptResult(frame: number, id?: number): Promise<void>;
  /**
   * A folder of masks, or files, named like their frames; a single file of another name goes to `frame`.
   * New ids become objects. Each mask covers every id in any of them or, if `partial`, only its own.
   * Answers with the frames that got a mask.
   */
  importMasks(paths: readonly string[], frame: number, options?: { partial: boolean }): Promise<number[]>;
  /** The object exists on these frames only; null for the whole clip. */
  setSpan(id: number, span: FrameSpan | null): Promise<void>;
  /** Says that the object is absent from these frames, in place of its marks there, or takes that back. */
  setAbsent(id: number, frames: FrameSpan, absent: boolean): Promise<void>;
  /** Makes the shown results of these objects final, or frees them. A range waits for a run under way to reach it. */
  setLocked(ids: readonly number[], frames: FrameSpan, locked: boolean): Promise<void>;
  /** Says that these objects look right on a frame as they are shown. It changes no result. */
  check(frame: number, objects: readonly CheckRequest[]): Promise<void>;
  /** `id` takes over `other`, which is deleted. Like splitting and swapping, refused where it meets a lock. */
  mergeObjects(id: number, other: number): Promise<void>;
  /** From this frame on, the track is a new object's. Answers with its id. */
  splitObject(id: number, frame: number): Promise<number>;
  /** From this frame on, each of the two objects has the other's track. */
  swapObjects(id: number, other: number, frame: number): Promise<void>;
  /** 0 for none, and null for whom the linker takes. The rest of a mother who lives on becomes the other daughter. */
  setParent(id: number, parent: number | null): Promise<void>;
  /** Answers with the new object's id. */
  addObject(): Promise<number>;
  updateObject(id: number, change: ObjectChange): Promise<void>;
  /** Removes its marks too; for object 1, the colour key. A found object becomes background, which teaches the finder. */
  deleteObject(id: number): Promise<void>;
  /** The threshold and the level need no run and, like hiding an object, are not undone. */
  updateSettings(change: SettingsChange): Promise<void>;
  /** Replaces an object's finish or, for a null id, every object's. It needs no run. */
  setFinish(id: number | null, finish: Finish | null): Promise<void>;
  /** Replaces the calibration, which needs no run. */
  setCalibration(calibration: Calibration): Promise<void>;
  /** Each answers with the frame whose marks changed, where there is just one. */
  undo(): Promise<number | null>;
  redo(): Promise<number | null>;

  /** The frame on screen, which a run answers first. Editing a frame sets it too. */
  setFocus(frame: number): Promise<void>;
  /** The button has gone down on a mark, which is this click unless it is dragged. Tracking pauses for it. */
  press(frame: number, click: { shape: Drawing; id: number; excludes?: boolean } | null): Promise<void>;
  setLive(live: boolean): Promise<void>;
  /** Answers once the run has started; the state's `run` tells how it goes. */
  run(): Promise<void>;
  /** Starts a run that stops once this frame has its first answer, unless it has one or a run is under way. */
  preview(frame: number): Promise<void>;
  cancelRun(): Promise<void>;

  /** Answers when the export has ended. Edits are refused until then. */
  export(request: { folder: string; formats: readonly string[]; overwrite: boolean }): Promise<ExportOutcome>;
  cancelExport(): Promise<void>;
  /** Electron only: shows the last export in the file manager. */
  showExport(): Promise<void>;

  /** Electron only: a native dialog, which itself asks before replacing a file. Empty if dismissed. */
  pickPaths(purpose: Purpose): Promise<string[]>;
  /** For the browser's own file dialog. Null lists a sensible place to start; a file lists its folder. */
  listFolder(path: string | null, purpose: Purpose): Promise<FolderListing>;
}

/** What the native menus ask of the interface. They only show their shortcuts: the interface handles keys. */
export type MenuCommand =
  | 'open-folder'
  | 'open-files'
  | 'open-range'
  | 'open-project'
  | 'save'
  | 'save-as'
  | 'import-masks'
  | 'import-masks-folder'
  | 'import-partial-masks'
  | 'export'
  | 'close'
  | 'undo'
  | 'redo'
  | 'add-object'
  | 'accept-result'
  | 'make-key'
  | 'clear-frame'
  | 'start-here'
  | 'end-here'
  | 'absent-here'
  | 'select-range'
  | 'lock'
  | 'lock-all'
  | 'solo'
  | 'merge'
  | 'split'
  | 'swap-ids'
  | 'hand-edit'
  | 'looks-right'
  | 'next-check'
  | 'previous-check'
  | 'run'
  | 'cancel-run'
  | 'go-to-doubt'
  | 'zoom-in'
  | 'zoom-out'
  | 'zoom-fit'
  | 'zoom-actual'
  | 'shortcuts';

/** What the session and its host tell the interface. */
export interface Events {
  /** The fields that changed. */
  changed(change: Partial<SessionState>): void;
  command(command: MenuCommand): void;
  /** From the command line, the file manager or a menu: open it as if the user had chosen it. */
  openRequested(target: OpenTarget): void;
  /** A fault outside any call, such as an autosave that failed. */
  problem(message: string): void;
}

export interface Listeners extends Omit<Events, 'changed'> {
  /** The whole state: once before `connect` resolves, then on each change. */
  state(state: SessionState): void;
  /** The browser lost its server. Reloading the page connects again. */
  disconnected(): void;
}

export interface Connection {
  /** Electron asks before its window closes on unsaved work; in a browser the work outlives the tab. */
  readonly host: 'electron' | 'browser';
  readonly session: Calls;
  /** The paths of dropped files. A browser does not tell them, and gives none. */
  pathsOf(files: readonly File[]): string[];
}
