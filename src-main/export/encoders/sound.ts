import type { Metadata } from '../../media/clip';
import { inputFlags } from '../../media/video/process';
import { startEncoding, type Encoding } from './ffmpeg';

/** Reading starts this many seconds early, since seeking is not exact and decoders need a run-up. */
const RUN_UP = 10;

/**
 * Cuts the sound that goes with a clip into a file of its own, so that sound which cannot be decoded does not
 * cost the picture. Where the source is silent at the start, so is the cut.
 */
export function cutSound(
  path: string,
  { path: source, streams, start }: NonNullable<Metadata['sound']>,
  seconds: number,
  codec: string,
): Encoding {
  const seek =
    start > RUN_UP ? ['-seek_timestamp', '1', '-noaccurate_seek', '-ss', (start - RUN_UP).toFixed(6)] : [];
  const filters = [
    `asetpts=PTS-(${start.toFixed(6)})/TB`,
    'atrim=start=0',
    'aresample=async=1:min_hard_comp=0.02:first_pts=0',
    `atrim=end=${seconds.toFixed(6)}`,
  ];
  return startEncoding(path, [
    ...['-nostdin', '-copyts', ...seek, ...inputFlags(source)],
    ...streams.flatMap((stream) => ['-map', `0:${stream}`]),
    ...`-map_metadata -1 -map_chapters -1 -af ${filters.join()} -c:a ${codec} -f mov`.split(' '),
  ]);
}
