// Writes out/THIRD-PARTY-NOTICES.txt: other people's work that the build holds, or that an installer ships with it.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** npm runs the build here. This file's own place is lost when electron-vite bundles its configuration. */
const ROOT = process.cwd();
/** These reach the build as data or as compiled code, not as modules. */
const COPIED = ['@fontsource-variable/inter', '@mediapipe/objectron', 'assemblyscript', 'onnxruntime-node'];

const read = (...path) => readFileSync(join(ROOT, ...path), 'utf8').trim();
const mit = (holder) => read('LICENSE').replace(/^Copyright.*/m, `Copyright (c) ${holder}`);
/** sharp's READMEs list the libraries in its builds, each with its licence. */
const libraries = (folder) => /^## Licensing\s+([^]*)/m.exec(read(folder, 'README.md'))?.[1] ?? '';

/** What a package's own files leave unsaid, by the start of its name. */
const NOTES = {
  '@ffmpeg-installer/ffmpeg': () =>
    'It only finds the FFmpeg program. Source: https://github.com/kribblo/node-ffmpeg-installer',
  '@ffmpeg-installer/darwin-arm64': () =>
    'This build of FFmpeg was made with --enable-nonfree and may not be redistributed. No installer of Eigenmask holds it.',
  '@ffmpeg-installer/': (_, { ffmpeg, homepage }) =>
    `FFmpeg ${ffmpeg ?? ''}, copyright the FFmpeg developers, under the GNU General Public License, version 3 (below).\n` +
    `Eigenmask starts it as a separate program. Build: ${homepage}\nSource: https://git.ffmpeg.org/ffmpeg.git`,
  '@img/sharp-': libraries,
  '@mediapipe/objectron': () =>
    "The tracker's backbone is the first MobileNetV2 layers of this package's detector, converted to ONNX.\n" +
    'Copyright The MediaPipe Authors, under the Apache License, version 2.0 (below).',
  'onnxruntime-': () =>
    `${mit('Microsoft Corporation')}\n\nThe libraries inside it: https://github.com/microsoft/onnxruntime/blob/main/ThirdPartyNotices.txt`,
};

function noticeOf(folder) {
  const manifest = JSON.parse(read(folder, 'package.json'));
  const { name, version, license, author } = manifest;
  const note = Object.entries(NOTES).find(([start]) => name.startsWith(start))?.[1](folder, manifest);
  const files = readdirSync(join(ROOT, folder)).filter((file) => /^(licen[sc]e|copying|notice)/i.test(file));
  const texts = [note, ...files.map((file) => read(folder, file))].filter(Boolean);
  if (texts.length === 0 && license === 'MIT')
    texts.push(mit(author?.name ?? author ?? `the authors of ${name}`));
  return [`${name} ${version} (${license})`, ...texts].join('\n\n');
}

/** `bundled` are the folders of packages whose code the bundles hold. */
export function noticesFor(bundled) {
  const { packages } = JSON.parse(read('package-lock.json'));
  const installed = Object.keys(packages).filter((folder) => folder && !packages[folder].dev);
  const folders = new Set([...bundled, ...installed, ...COPIED.map((name) => `node_modules/${name}`)]);
  const present = [...folders].filter((folder) => existsSync(join(ROOT, folder, 'package.json'))).sort();
  const opening =
    "Eigenmask is under the MIT License. It comes with the following work of others.\nIn the desktop app, Electron's and Chromium's notices are in LICENSE.electron.txt and LICENSES.chromium.html.";
  const licences = readdirSync(join(ROOT, 'licences')).map((file) => read('licences', file));
  return `${[opening, ...present.map(noticeOf), ...licences].join(`\n\n${'='.repeat(80)}\n\n`)}\n`;
}

/** The builds of the main process and of the interface add to one list. */
const bundled = new Set();

export const noticesPlugin = () => ({
  name: 'notices',
  writeBundle(_, bundle) {
    for (const id of Object.values(bundle).flatMap((chunk) => chunk.moduleIds ?? [])) {
      const folder = /node_modules\/(?:.*\/node_modules\/)?(?:@[^/]+\/)?[^/]+/.exec(
        id.replaceAll('\\', '/').replace(ROOT.replaceAll('\\', '/'), ''),
      );
      if (folder) bundled.add(folder[0]);
    }
    mkdirSync(join(ROOT, 'out'), { recursive: true });
    writeFileSync(join(ROOT, 'out/THIRD-PARTY-NOTICES.txt'), noticesFor(bundled));
  },
});
