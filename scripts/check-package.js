// electron-builder runs this once the app is packed, before it is signed.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** An ffmpeg holds the flags that it was built with, and one of them forbids passing it on. */
export default function checkPackage({ appOutDir }) {
  const programs = readdirSync(appOutDir, { recursive: true }).filter((path) =>
    /@ffmpeg-installer[\\/][\w-]+[\\/]ffmpeg(\.exe)?$/.test(path),
  );
  const forbidden = programs.find((path) => readFileSync(join(appOutDir, path)).includes('--enable-nonfree'));
  if (forbidden)
    throw new Error(`${forbidden} may not be redistributed. Leave it out in electron-builder.yml.`);
}
