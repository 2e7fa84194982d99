// Run lengths as COCO's compressed text: signed base 32, lowest digit first, counted from "0", with every digit but a
// number's last raised by 32. From the fourth on, a run is given as its difference from the last but one.

function digitsOf(value: number): string {
  const last = value >= -16 && value < 16;
  const digit = String.fromCharCode(48 + (value & 31) + (last ? 0 : 32));
  return last ? digit : digit + digitsOf(value >> 5);
}

export function runsAsText(runs: ArrayLike<number>): string {
  return Array.from(runs, (run, i) => digitsOf(i > 2 ? run - runs[i - 2] : run)).join('');
}

/** Null if this is no such text. */
export function runsInText(text: string): number[] | null {
  const runs: number[] = [];
  for (let at = 0; at < text.length;) {
    let [value, scale] = [0, 1];
    let digit: number;
    do {
      digit = text.charCodeAt(at++) - 48;
      if (!(digit >= 0 && digit < 64)) return null;
      value += (digit & 31) * scale;
      scale *= 32;
    } while (digit & 32);
    runs.push(value - (digit & 16 ? scale : 0) + (runs.length > 2 ? runs[runs.length - 2] : 0));
  }
  return runs.every((run) => run >= 0) ? runs : null;
}
