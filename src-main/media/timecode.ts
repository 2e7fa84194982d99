// SMPTE timecode, as HH:MM:SS:FF, or HH:MM:SS;FF where it drops frame numbers to keep up with the clock.

const written = (parts: readonly number[], dropping: boolean): string =>
  parts.map((part, i) => ['', ':', ':', dropping ? ';' : ':'][i] + String(part).padStart(2, '0')).join('');

/** The timecode so many frames later. Undefined if it is none at this rate. */
export function timecodeAfter(start: string, frames: number, rate: number): string | undefined {
  const match = /^(\d\d):([0-5]\d):([0-5]\d)([:;.])(\d{2,3})$/.exec(start);
  const second = Math.round(rate);
  if (!match || !(Number(match[5]) < second)) return undefined;
  const [, hours, minutes, seconds, , frame] = match.map(Number);
  // At 29.97 frames a second, each minute but every tenth starts at frame 2.
  const dropped = match[4] !== ':' && second % 30 === 0 ? second / 15 : 0;
  const framesBefore = (minute: number): number =>
    60 * second * minute - dropped * (minute - Math.floor(minute / 10));
  const count =
    (framesBefore(60 * hours + minutes) + second * seconds + frame + frames) % framesBefore(24 * 60);
  let minute = Math.floor(count / (60 * second));
  while (count >= framesBefore(minute + 1) + ((minute + 1) % 10 ? dropped : 0)) minute++;
  const rest = count - framesBefore(minute);
  return written(
    [Math.floor(minute / 60), minute % 60, Math.floor(rest / second), rest % second],
    dropped > 0,
  );
}

/** From the 32 bits of SMPTE 12M, in which DPX and OpenEXR keep its decimal digits. */
export function unpackTimecode(bits: number): string {
  const digits = (byte: number): number => 10 * (byte >> 4) + (byte & 15);
  const bytes = [(bits >> 24) & 0x3f, (bits >> 16) & 0x7f, (bits >> 8) & 0x7f, bits & 0x3f];
  return written(bytes.map(digits), (bits & 0x40) > 0);
}
