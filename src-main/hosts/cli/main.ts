#!/usr/bin/env node
import { Command } from 'commander';
import { description, version } from '../../../package.json';
import { tuneV8 } from '../tune-v8';
import { Interrupted } from './interrupt';

/** Each is loaded only when it is run or listed, so that none pays for another's imports. */
const COMMANDS: Record<string, () => Promise<Command>> = {
  app: async () => (await import('./app-command')).appCommand(),
  serve: async () => (await import('./serve-command')).serveCommand(),
  segment: async () => (await import('./segment-command')).segmentCommand(),
  batch: async () => (await import('./batch/batch-command')).batchCommand(),
  graph: async () => (await import('./graph-command')).graphCommand(),
  example: async () => (await import('./example-command')).exampleCommand(),
};
const DEFAULT_COMMAND = 'app';

async function main(): Promise<void> {
  const program = new Command('eigenmask')
    .description(description)
    .version(version)
    .showHelpAfterError('Add --help to see the options.');
  const asked = process.argv[2];
  for (const name of Object.hasOwn(COMMANDS, asked) ? [asked] : Object.keys(COMMANDS)) {
    const command = (await COMMANDS[name]()).copyInheritedSettings(program);
    program.addCommand(command, { isDefault: name === DEFAULT_COMMAND });
  }
  await program.parseAsync();
}

function report(error: unknown): void {
  const trace = process.env.EIGENMASK_DEBUG && error instanceof Error && error.stack;
  console.error(trace || `error: ${error instanceof Error ? error.message : String(error)}`);
  process.exitCode = error instanceof Interrupted ? error.exitCode : 1;
}

// A reader such as `head` may close the pipe before the work is done.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
process.on('uncaughtException', (error) => {
  report(error);
  process.exit();
});
tuneV8();
main().catch(report);
