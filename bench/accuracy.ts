// Accuracy on a DAVIS-style folder: npm run bench -- FOLDER. docs/accuracy.md explains the columns.
import { Command, Option } from 'commander';
import { join } from 'node:path';
import { Segmenter } from '../src-main/segment/segmenter';
import { clipsIn, foldersIn, openLabelled, type ClipPaths } from './davis';
import { honesty, reportHonesty } from './honesty';
import { parts } from './parts';
import { rounds } from './rounds';
import { mean } from './scores';
import { scoreStill } from './stills';
import { TRACKING_SUITES, type Row, type Suite } from './tracking';

const SUITES: Record<string, Suite> = { ...TRACKING_SUITES, rounds, parts, honesty };

async function scoreClip(suite: Suite, paths: ClipPaths): Promise<Row> {
  const labelled = await openLabelled(paths);
  const segmenter = new Segmenter(labelled.clip);
  const row = await suite(labelled, segmenter, paths).finally(() => segmenter.close());
  await labelled.clip.close();
  return row;
}

async function benchmark(
  folder: string,
  options: { suite: string; clips?: string; diagram?: string },
): Promise<void> {
  const { suite, clips, diagram } = options;
  const cases =
    suite === 'stills'
      ? foldersIn(folder).map((name) => ({ name, score: () => scoreStill(join(folder, name)) }))
      : clipsIn(folder).map((paths) => ({ name: paths.name, score: () => scoreClip(SUITES[suite], paths) }));
  const rows: Row[] = [];
  const print = (name: string, cells: string[]): void =>
    console.log(name.padEnd(20), ...cells.map((cell) => cell.padStart(19)));
  const meansOf = (some: Row[]): string[] =>
    Object.keys(some[0] ?? {}).map((column) => mean(some.flatMap((row) => row[column])).toFixed(3));
  for (const { name, score } of cases.filter((own) => clips?.split(',').includes(own.name) ?? true)) {
    if (rows.push(await score()) === 1) print('', Object.keys(rows[0]));
    print(name, meansOf(rows.slice(-1)));
  }
  print('mean', meansOf(rows));
  if (suite === 'honesty') reportHonesty(diagram);
}

const program = new Command('npm run bench --')
  .argument(
    '<folder>',
    'CLIP/{frames,truth,strokes}, one such clip, or the DAVIS download; for stills, NAME/{image.*,truth.png}',
  )
  .addOption(
    new Option('--suite <name>', 'what to measure')
      .choices([...Object.keys(SUITES), 'stills'])
      .default('mask'),
  )
  .option('--clips <names>', 'only these, separated by commas')
  .option('--diagram <file>', 'with honesty: write the reliability diagram to this SVG file')
  .action(benchmark);
await program.parseAsync().catch((error: Error) => program.error(error.message));
