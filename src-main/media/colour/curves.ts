// Transfer functions, from a stored value between 0 and 1 to light, where 1 is a sheet of white paper.

/** In cd/m², by ITU-R BT.2408. */
const REFERENCE_WHITE = 203;
/** The display for which HLG is graded, in cd/m², and the gamma that it applies to luminance. */
export const HLG_DISPLAY = { peak: 1000 / REFERENCE_WHITE, gamma: 1.2 };

/** ITU-R BT.2100, table 4. */
function fromPq(value: number): number {
  const root = value ** (32 / 2523);
  return (
    (10_000 / REFERENCE_WHITE) *
    (Math.max(0, root - 0.8359375) / (18.8515625 - 18.6875 * root)) ** (16_384 / 2610)
  );
}

/** ITU-R BT.2100, table 5: the light in the scene, from 0 to 1, which `HLG_DISPLAY` then scales. */
const fromHlg = (value: number): number =>
  value <= 0.5 ? value ** 2 / 3 : (Math.exp((value - 0.55991073) / 0.17883277) + 0.28466892) / 12;

/** Kodak's printing density: of 1023 codes, 95 is black, 685 is white, and 300 make a factor of ten. */
function fromCineon(value: number): number {
  const black = 10 ** ((95 - 685) / 300);
  return (10 ** ((1023 * value - 685) / 300) - black) / (1 - black);
}

export const TO_LIGHT = {
  pq: fromPq,
  hlg: fromHlg,
  cineon: fromCineon,
  linear: (value: number): number => value,
};

/** IEC 61966-2-1. Above white it goes on as a logarithm of the same slope, so that highlights stay apart. */
export function srgbOfLight(light: number): number {
  if (light > 1) return 1 + (1.055 / 2.4) * Math.log(light);
  return light > 0.0031308 ? 1.055 * light ** (1 / 2.4) - 0.055 : 12.92 * light;
}

/** Light above this is pressed into what is left below white. */
const KNEE = 0.7;

export const toneMapped = (light: number): number =>
  light <= KNEE ? light : 1 - (1 - KNEE) ** 2 / (light - 2 * KNEE + 1);
