import { Command } from 'commander';
import open from 'open';
import { z } from 'zod';
import { Session } from '../../session/session';
import { serve } from '../browser/server';
import { hasDisplay } from './display';
import { numberOption } from './sampler-options';

export interface ServeOptions {
  readonly port?: number;
  readonly open: boolean;
}

/** Serves until the process is told to stop. Unsaved work is then left to be recovered. */
export async function serveUntilStopped(paths: readonly string[], options: ServeOptions): Promise<void> {
  const session = await Session.start();
  try {
    const outcome = paths.length > 0 ? await session.calls.open({ paths }, { discard: false }) : null;
    // The page can ask where the frames went.
    const pending = outcome?.status === 'frames-missing' ? { paths } : undefined;
    const server = await serve(session, options.port ?? 0, pending);
    const stopped = new Promise((resolve) => {
      for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, resolve);
    });
    console.log(`Eigenmask is at ${server.url}\nKeep that address to yourself. Ctrl+C stops the server.`);
    // Without a browser to start, the printed address will do.
    if (options.open && hasDisplay()) open(server.url).catch(() => {});
    await stopped;
    server.close();
    if (session.state.project?.dirty) console.log('Your unsaved work will be offered at the next start.');
  } finally {
    await session.end({ discard: false });
  }
}

export function serveCommand(): Command {
  return new Command('serve')
    .description('serve the app to a browser, on loopback only')
    .argument('[source...]', 'a folder of frames, images, a stack, a video or a project')
    .addOption(
      numberOption('--port <n>', 'the port to serve on (default: any free one)', z.int().min(0).max(65535)),
    )
    .option('--no-open', 'print the address without starting a browser')
    .action(serveUntilStopped);
}
