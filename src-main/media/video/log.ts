// Reads ffmpeg's log: the frames that its showinfo filter reports, and its complaints.
import type { Ratio } from '../clip';

export interface Shown {
  /** In ticks of the stream; NaN if it has none. */
  readonly pts: number;
  readonly seconds: number;
  readonly checksum: string;
  readonly isKey: boolean;
  readonly width: number;
  readonly height: number;
  readonly pixelFormat: string;
  readonly pixelAspect: Ratio;
  /** P for progressive, or T or B for the field that comes first. */
  readonly scan: string;
}

export interface Fault {
  /** In ffmpeg's words. */
  readonly cause: string;
  readonly cutOff: boolean;
}

export interface LogListeners {
  onFrame(frame: Shown): void;
  onFault?(fault: Fault): void;
  onLine?(line: string): void;
}

const SHOWN = / pts: *(\S+) .* fmt:(\S+) .*sar:(\d+)\/(\d+) .*s:(\d+)x(\d+) .*i:(\w) iskey:(\d)/;
const FAULT = /\[(?:error|fatal|panic)\] (.*)|\[warning\] (.*corrupt.*)/i;
const CUT_OFF = /partial file|ended prematurely|Read error|truncat|packet corrupt|corrupt input packet/i;
/** A message that lands inside another thread's unfinished line loses its level, so its words must tell. */
const UNLABELLED =
  /(?:File )?ended prematurely.*|(?:partial file|truncat|\b(?:Read error|Packet corrupt)|error|corrupt|concealing|illegal|damaged|invalid (?!data$|time|[dp]ts)|out of range).*/i;
/** Logged as errors, though no frame suffers: time stamps out of order, a camera's private data, edited streams. */
const HARMLESS =
  /monoton|APP fields|overread \d|mmco|SEI (?!message)|reference frames .* exceeds|Missing key frame|timescale not set/i;
/** Sound is not read, but ffmpeg looks at it when it opens a file. */
const OF_SOUND = /^\[(aac|mp[23]|e?ac3|opus|vorbis|flac|pcm|dca|wma|amr)\w* @/;

/** `decoding`: the file's name and tags, which may hold any words, have been listed. */
function faultIn(line: string, decoding: boolean): Fault | undefined {
  const [, error, warning] = FAULT.exec(line) ?? [];
  const unlabelled = decoding && line.includes('[info] ') ? UNLABELLED.exec(line)?.[0] : undefined;
  const cause = error ?? warning ?? unlabelled;
  if (!cause || HARMLESS.test(line) || OF_SOUND.test(line)) return undefined;
  return { cause: cause.replace(/\.?\s*$/, ''), cutOff: CUT_OFF.test(cause) };
}

/** Takes the log's lines in order. */
export function logReader({ onFrame, onFault, onLine }: LogListeners): (line: string) => void {
  // The log's own times have only six digits.
  let tick = NaN;
  // A frame's line is logged in pieces, between which another thread may end it.
  let head: string[] = [];
  let decoding = false;
  return (line) => {
    onLine?.(line);
    const fault = faultIn(line, decoding);
    if (fault) onFault?.(fault);
    decoding ||= line.endsWith('Stream mapping:');
    const [, over, under] = /config in time_base: (\d+)\/(\d+)/.exec(line) ?? [];
    if (under) tick = Number(over) / Number(under);
    head = SHOWN.exec(line) ?? head;
    const checksum = /checksum:([0-9A-F]{8}) plane_checksum/.exec(line)?.[1];
    if (!checksum) return;
    const [, pts, , wide, high, width, height, , key] = head.map(Number);
    const seconds = pts * tick;
    onFrame({
      width,
      height,
      pts,
      seconds,
      pixelFormat: head[2],
      pixelAspect: [wide, high],
      scan: head[7],
      isKey: key === 1,
      checksum,
    });
  };
}
