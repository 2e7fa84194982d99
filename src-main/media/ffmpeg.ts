import { execFile } from 'node:child_process';
import { accessSync, constants, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, isAbsolute, join } from 'node:path';
import { InputError } from '../input-error';

const PROGRAM = process.platform === 'win32' ? 'ffmpeg.exe' : 'ffmpeg';
/** An app started from the Finder does not get the shell's PATH. */
const PACKAGE_MANAGERS = process.platform === 'darwin' ? ['/opt/homebrew/bin', '/usr/local/bin'] : [];

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function packaged(): string | undefined {
  try {
    const platform = `${process.platform}-${process.arch}`;
    const path = createRequire(import.meta.url).resolve(`@ffmpeg-installer/${platform}/${PROGRAM}`);
    // A program cannot be started from inside Electron's archive, so the packager puts it beside it.
    return path.replace(/\.asar(?=[\\/])/, '.asar.unpacked');
  } catch {
    return undefined;
  }
}

/** The ffmpeg on PATH, else the packaged one, which is older. */
export function ffmpegPath(): string {
  const folders = [...(process.env.PATH ?? '').split(delimiter), ...PACKAGE_MANAGERS].filter(isAbsolute);
  const path = folders.map((folder) => join(folder, PROGRAM)).find(isProgram) ?? packaged();
  const advice =
    process.platform === 'darwin' ? 'Install it with: brew install ffmpeg' : 'Install it and put it on PATH.';
  if (!path) throw new InputError(`Video needs ffmpeg, which was not found. ${advice}`);
  return path;
}

const listings = new Map<string, Promise<string>>();

/** What ffmpeg prints of itself, asked once. */
function listing(...flags: string[]): Promise<string> {
  const program = ffmpegPath();
  const key = [program, ...flags].join(' ');
  const ask = (resolve: (text: string) => void): unknown =>
    execFile(program, ['-hide_banner', ...flags], { windowsHide: true }, (_, text) => resolve(text));
  if (!listings.has(key)) listings.set(key, new Promise(ask));
  return listings.get(key)!;
}

/** ffmpeg 5.1 renamed the option that stops it from dropping and repeating frames. */
export const frameTimingFlag = async (): Promise<'-fps_mode' | '-vsync'> =>
  (await listing('-h', 'long')).includes('-fps_mode') ? '-fps_mode' : '-vsync';

/** The names of the decoders and encoders in this build. */
export async function ffmpegCodecs(): Promise<Record<'decoders' | 'encoders', ReadonlySet<string>>> {
  const namesIn = async (flag: string): Promise<Set<string>> =>
    new Set((await listing(flag)).match(/(?<=^ V\S{5} )\S+/gm));
  const [decoders, encoders] = await Promise.all(['-decoders', '-encoders'].map(namesIn));
  return { decoders, encoders };
}
