// How a stack's pages make up frames.
import { allRemarks, axesChoice, choosePosition, type Remarks } from '../choices';
import type { Metadata, PlaneSelection } from '../clip';
import { groupBy } from '../group-by';
import { usableTimes } from '../timing';
import {
  guessAxes,
  inWords,
  MOST_UNNAMED_CHANNELS,
  parseAxes,
  planeAt,
  planesAlong,
  UNKNOWN,
  type Axis,
  type Plane,
} from './axes';
import { longAxes, type StackScale, type Series } from './descriptions';

export interface LayoutOptions extends Omit<PlaneSelection, 'channel'> {
  /** The file is one of a folder's time points, so its slices are not frames. */
  readonly timeless?: boolean;
}

export interface Layout extends StackScale, Pick<Metadata, 'times' | 'timePoints'>, Remarks {
  /** The pages of each frame, and the channel that each is for. */
  readonly frames: readonly (readonly { page: number; channel: number }[])[];
  /** One for each channel, with its name if it has one. */
  readonly channels: readonly (string | undefined)[];
}

interface Position {
  readonly series: Series;
  readonly planes: readonly Plane[];
}

const distinct = (planes: readonly Plane[], axis: keyof Plane): number[] =>
  [...new Set(planes.map((plane) => plane[axis]))].sort((a, b) => a - b);
const isPlain = ({ axes }: Series): boolean => axes.length <= 1 && axes.every(({ name }) => name === UNKNOWN);
const lettersOf = (axes: readonly Axis[]): string => axes.map(({ name }) => name).join('');

function positionsOf(series: Series, axes: readonly Axis[], pages: number): Position[] {
  const length = Math.min(planesAlong(axes), pages - series.firstPage);
  const planes =
    series.planes && lettersOf(axes) === lettersOf(series.axes)
      ? series.planes
      : Array.from({ length }, (_, rank) => planeAt(axes, rank, series.firstPage + rank));
  return [...groupBy(planes, ({ P }) => P).values()].map((own) => ({ series, planes: own }));
}

/** The positions of a file, from its series and a guess at what they leave unsaid. */
function guessPositions(
  found: readonly Series[],
  pages: number,
  timeless: boolean,
): { positions: Position[]; warnings: string[] } {
  const warnings: string[] = [];
  // A loop that writes an array at each time point leaves many series of a few planes.
  const looped =
    found.length > 1 &&
    !found[0].planes &&
    found.every(
      (series) =>
        planesAlong(series.axes) === planesAlong(found[0].axes) &&
        planesAlong(series.axes) <= MOST_UNNAMED_CHANNELS,
    );
  let all = found;
  if (looped && !timeless && !found[0].axes.some(({ name }) => name === 'T')) {
    all = [
      {
        ...found[0],
        axes: [{ name: found[0].axes.length > 0 ? 'T' : UNKNOWN, length: found.length }, ...found[0].axes],
      },
    ];
  } else if (
    found.length === 0 ||
    (found.length > 1 && found.every((series) => isPlain(series) && !series.planes))
  ) {
    if (found.some(({ axes }) => axes.length > 0))
      warnings.push(
        `its ${found.length} series are read one after another. --axes P${found.length}T makes them positions`,
      );
    all = [{ firstPage: 0, axes: longAxes([{ name: UNKNOWN, length: pages }]) }];
  }
  let positions = all.flatMap((series) => {
    const axes = guessAxes(series.axes, timeless);
    const obvious = isPlain(series) && lettersOf(axes) === 'T';
    if (!obvious && lettersOf(axes) !== lettersOf(series.axes)) {
      const whose = timeless ? "each file's planes" : 'its planes';
      const sized = axes.map(({ name, length }) => (name === 'T' ? name : name + length)).join('');
      const letters = timeless ? `T${sized}` : sized;
      warnings.push(`${whose} are taken for ${inWords(axes)} (--axes ${letters}), which is a guess`);
    }
    return positionsOf(series, axes, pages);
  });
  if (all.length > 1 && positions.every(({ planes }) => planes.every(({ T, Z }) => T + Z === 0))) {
    warnings.push(`its ${all.length} series have one time point each, and are read as frames`);
    const planes = positions.flatMap((position, T) => position.planes.map((plane) => ({ ...plane, T })));
    positions = [{ series: { ...all[0], stamps: undefined }, planes }];
  }
  return { positions, warnings };
}

/** Frames run along time or, in a stack without it, along the slices. */
function layoutOfPosition({ series, planes }: Position, timeless: boolean): Layout {
  const warnings: string[] = [];
  const along = timeless || distinct(planes, 'T').length > 1 ? 'T' : 'Z';
  const groups = groupBy(planes, (plane) => plane[along]);
  const frames = distinct(planes, along).map((at) => groups.get(at)!);
  const whole = frames.reduce((most, { length }) => Math.max(most, length), 0);
  const short = frames.filter(({ length }) => length < whole);
  if (short.length === 1 && short[0] === frames.at(-1)) {
    frames.pop();
    warnings.push(`its last time point has only ${short[0].length} of ${whole} planes, and is left out`);
  } else if (short.length > 0) warnings.push(`${short.length} frames lack some planes, which are black`);
  const planned = planesAlong(series.axes);
  if (series.planes && series.planes.length < planned && !timeless) {
    warnings.push(
      `it holds ${series.planes.length} of the ${planned} planes that were planned (${inWords(series.axes)}). ` +
        'The recording was stopped early, or some of its files are not read',
    );
  }
  const slices = along === 'T' ? distinct(planes, 'Z').length : 1;
  if (slices > 1) warnings.push(`each frame is the brightest value over ${slices} slices`);
  const channels = distinct(planes, 'C');
  const timePoints = frames.map(([{ T }]) => T);
  const times = usableTimes(timePoints.map((T) => series.stamps?.get(T)));
  return {
    frames: frames.map((own) => own.map(({ page, C }) => ({ page, channel: channels.indexOf(C) }))),
    channels: channels.map((channel) => series.channelNames?.[channel]),
    pixelSize: series.pixelSize,
    frameInterval: series.frameInterval,
    times,
    timePoints: usableTimes(timePoints),
    warnings,
  };
}

function otherAxes(found: readonly Series[], pages: number, timeless: boolean): Record<string, string> {
  if (timeless) return { TC: 'Planes are channels', TZ: 'Planes are slices' };
  const twoAxes = found.length === 1 && found[0].axes.length === 2 && planesAlong(found[0].axes) === pages;
  const pairs = { TC: 'Time, channels', CT: 'Channels, time', TZ: 'Time, slices', PT: 'Positions, time' };
  return { ...(twoAxes && pairs), T: 'Every plane is a frame' };
}

export function layoutOf(
  path: string,
  found: readonly Series[],
  pages: number,
  options: LayoutOptions,
): Layout {
  const { position, timeless = false } = options;
  // In a folder, T is the files themselves.
  const axes = timeless ? options.axes?.replace(/^T\d*/i, '') : options.axes;
  const stated = {
    ...found[0],
    firstPage: 0,
    axes: [],
    planes: undefined,
    name: undefined,
    stamps: undefined,
  };
  const { positions, warnings } = axes
    ? {
        positions: positionsOf(stated, parseAxes(path, axes, found[0]?.axes ?? [], pages), pages),
        warnings: [],
      }
    : guessPositions(found, pages, timeless);
  const names = positions.map(({ series }, index) => series.name || `position ${index}`);
  const chosen = choosePosition(path, names, position);
  const layout = layoutOfPosition(positions[chosen.index], timeless);
  const offered = axes || warnings.length > 0 || layout.frames.length < pages;
  const choices = offered ? [axesChoice(otherAxes(found, pages, timeless), options.axes)] : [];
  return { ...layout, ...allRemarks({ warnings }, chosen, layout, { choices }) };
}
