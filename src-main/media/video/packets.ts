// A container's packets are listed far faster than they are decoded, and nearly always there is one for each frame.
import { createInterface } from 'node:readline';
import { finished, startFfmpeg, type VideoStream } from './process';
import type { Stamp, StampList } from './stamps';

const FLAG = { key: 1, discard: 4 };

interface Packet extends Stamp {
  readonly dts: number;
  /** An edit list hides it. */
  readonly discarded: boolean;
}

async function readPackets(
  video: VideoStream,
  most: number | undefined,
  signal: AbortSignal,
  onPacket: (packet: Packet) => void,
): Promise<void> {
  const output = ['-c', 'copy', '-copyinkf', ...(most ? ['-frames:v', String(most)] : []), '-f', 'framecrc'];
  const run = startFfmpeg(video, { output }, () => undefined);
  if (!most) run.yieldProcessor();
  let tick = NaN;
  createInterface({ input: run.output }).on('line', (line) => {
    const [, over, under] = /^#tb 0: (\d+)\/(\d+)/.exec(line) ?? [];
    if (under) tick = Number(over) / Number(under);
    if (line.startsWith('#')) return;
    const [, dts, pts] = line.split(',').map(Number);
    const bits = Number(/F=(0x\w+)/.exec(line)?.[1] ?? FLAG.key);
    onPacket({
      dts,
      pts,
      seconds: pts * tick,
      isKey: !!(bits & FLAG.key),
      discarded: !!(bits & FLAG.discard),
    });
  });
  await finished(run, signal);
}

export async function startsBetweenKeyFrames(video: VideoStream, signal: AbortSignal): Promise<boolean> {
  let first: Packet | undefined;
  await readPackets(video, 1, signal, (packet) => (first ??= packet));
  return first?.isKey === false;
}

/** Adds the frames that the packets promise, in the order in which they are shown, from the one at `firstPts`. */
export async function listPackets(
  video: VideoStream,
  firstPts: number,
  list: StampList,
  signal: AbortSignal,
): Promise<void> {
  const early: Packet[] = [];
  try {
    await readPackets(video, undefined, signal, (packet) => {
      if (packet.discarded || !(packet.pts >= firstPts)) return;
      early.push(packet);
      early.sort((a, b) => a.pts - b.pts);
      // No frame is shown before it is decoded, so nothing earlier than this can follow.
      while (early[0]?.pts <= packet.dts) list.add(early.shift()!);
    });
    for (const packet of early) list.add(packet);
  } finally {
    list.end();
  }
}
