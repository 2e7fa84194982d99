// Cultures: npm run bench:cultures -- [FOLDER] --suite NAME. docs/cultures.md explains the figures.
import { Command, Option } from 'commander';
import { parse } from 'csv-parse/sync';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { clicksOn, CULTURE_OPTIONS, cultureScene, type CultureOptions } from '../src-main/examples/culture';
import { clipFromArrays, openClip, segment, type Clip, type SegmentRequest } from '../src-main/library';
import type { IdPlane } from '../src-main/marks/id-plane';
import { importMarks } from '../src-main/media/marks-files';
import { clipsIn } from './davis';
import { lineageScores, matchesIn, type LineageScores } from './lineage-scores';
import { mean } from './scores';

interface Case {
  readonly clip: Clip;
  readonly truth: { readonly frames: readonly IdPlane[]; readonly parents: ReadonlyMap<number, number> };
}

const GENERATED: Record<string, Partial<CultureOptions>> = {
  nuclei: { frames: 30 },
  crowded: { width: 400, height: 400, frames: 30, cells: 90, radius: 8, speed: 0.45, cycle: 35, seed: 7 },
  unstained: {
    width: 480,
    height: 480,
    frames: 20,
    cells: 22,
    radius: 45,
    speed: 0.1,
    cycle: 90,
    look: 'unstained',
  },
};

const SUITES: Record<string, (own: Case) => SegmentRequest> = {
  frame: ({ truth }) => ({ marks: new Map([[0, { mask: truth.frames[0] }]]), settings: { findAll: true } }),
  clicks: ({ clip, truth }) => ({
    marks: new Map([[0, { strokes: clicksOn(truth.frames[0], clip, 5) }]]),
    settings: { findAll: true },
  }),
  // The linker takes no notice of how the labels are numbered.
  labels: ({ truth }) => ({
    marks: new Map(truth.frames.map((mask, t) => [t, { mask }])),
    settings: { link: true },
  }),
};

function generated(options: Partial<CultureOptions>): Case {
  const scene = cultureScene({ ...CULTURE_OPTIONS, ...options });
  const frames = [...Array(scene.frames).keys()];
  return {
    clip: clipFromArrays(frames.map(scene.grey), scene),
    truth: { frames: frames.map(scene.truth), parents: scene.parents() },
  };
}

function casesIn(folder?: string): [string, () => Promise<Case>][] {
  if (!folder)
    return Object.entries(GENERATED).map(([name, options]) => [name, async () => generated(options)]);
  return clipsIn(folder).map((paths) => [
    paths.name,
    async () => {
      const clip = await openClip(paths.frames);
      const { planes, idMap } = await importMarks(clip, { masks: paths.truth });
      const idOf = (label: number): number => idMap.find((own) => own.label === label)?.id ?? label;
      const rows = parse(readFileSync(join(paths.truth, '../parents.csv')), {
        from: 2,
        cast: true,
      }) as unknown as [number, number][];
      // A cell that is not in these frames must not take the place of one that was given its number.
      const given = new Set(idMap.map(({ id }) => id));
      const parents = new Map(
        rows
          .filter((row) => !row.some((label) => given.has(label)))
          .map(([id, parent]) => [idOf(id), idOf(parent)]),
      );
      return { clip, truth: { frames: [...planes].map(([, { mask }]) => mask!), parents } };
    },
  ]);
}

/** With the share of true areas that lie in their intervals, and the mean doubt beside the mean 1 - IoU, of cells that are found. */
async function scoresOf(
  own: Case,
  suite: string,
): Promise<LineageScores & { covered: number; doubt: number; error: number }> {
  const request = SUITES[suite](own);
  const result = await segment<IdPlane>(own.clip, {
    ...request,
    settings: { ...request.settings, divisions: true },
  });
  const [frames, cells]: [IdPlane[], number[][]] = [[], []];
  for (const [t, truth] of own.truth.frames.entries()) {
    const { ids, measurements } = await result.maps(t);
    frames.push(ids);
    const found = new Map(measurements.map((measurement) => [measurement.id, measurement]));
    for (const { id, iou, area } of t > 0 ? matchesIn(truth, ids).values() : []) {
      const { areaLower, areaUpper, doubt } = found.get(id) ?? {};
      if (id) cells.push([Number(areaLower! <= area && area <= areaUpper!), doubt!, 1 - iou]);
    }
  }
  await result.close();
  const parents = new Map(result.lineage!.tracks.map(({ id, parent }) => [id, parent]));
  const [covered, doubt, error] = [0, 1, 2].map((column) => mean(cells.map((cell) => cell[column])));
  return { ...lineageScores(own.truth, { frames, parents }), covered, doubt, error };
}

const program = new Command('npm run bench:cultures --')
  .argument('[folder]', 'NAME/{frames,truth,parents.csv}; without it, generated cultures')
  .addOption(
    new Option('--suite <names...>', 'what is given')
      .choices(Object.keys(SUITES))
      .default(Object.keys(SUITES)),
  )
  .action(async (folder: string | undefined, options: { suite: string[] }) => {
    for (const suite of options.suite) {
      const rows: Awaited<ReturnType<typeof scoresOf>>[] = [];
      const print = (name: string, some: typeof rows): void => {
        const of = (column: keyof (typeof rows)[number]): number => mean(some.map((row) => row[column]));
        const figures = {
          SEG: of('seg'),
          TRA: of('tra'),
          'F1 of divisions': (2 * of('hits')) / (of('wanted') + of('reported')),
        };
        const honesty = { 'areas covered': of('covered'), doubt: of('doubt'), '1 - IoU': of('error') };
        console.log(
          `${suite} ${name}`.padEnd(20),
          Object.entries({ ...figures, ...honesty })
            .map(([key, value]) => `${key} ${value.toFixed(3)}`)
            .join(', '),
        );
      };
      for (const [name, open] of casesIn(folder)) {
        const own = await open();
        rows.push(await scoresOf(own, suite).finally(() => own.clip.close()));
        print(name, rows.slice(-1));
      }
      print('mean', rows);
    }
  });
await program.parseAsync().catch((error: Error) => program.error(error.message));
