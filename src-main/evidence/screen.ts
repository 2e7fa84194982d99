// A green or blue screen, told by its hue and saturation, which uneven light hardly changes.

/** For a colour from 0 to 255: 1 on the object, -1 on the background. */
export type Labeller = (red: number, green: number, blue: number) => number;

/** A colour that is less saturated than this has no hue to go by. */
const NEUTRAL = 0.15;
/** For each unit of tolerance: how far the hue may turn, in radians, and the share of saturation that glare may take. */
const HUE_TURN = 1.3;
const FADING = 1.7;
/** A shadow leaves at least this share of the screen's brightness. Below it, hue is noise. */
const DEEPEST_SHADOW = 0.15;
/** For each unit of tolerance, how far a white, grey or black backdrop may vary in brightness and in chroma. */
const NEUTRAL_REACH = { brightness: 200, chroma: 70 };

/** A colour's place on the colour wheel, whose middle is grey. */
const acrossOf = (red: number, green: number, blue: number): number => red - (green + blue) / 2;
const upOf = (green: number, blue: number): number => (Math.sqrt(3) / 2) * (green - blue);

export function byScreen([red, green, blue]: readonly number[], tolerance: number): Labeller {
  const [across, up, value] = [acrossOf(red, green, blue), upOf(green, blue), Math.max(red, green, blue)];
  const chroma = Math.hypot(across, up);
  if (chroma <= NEUTRAL * Math.max(value, 128)) {
    return (r, g, b) =>
      Math.abs(Math.max(r, g, b) - value) <= tolerance * NEUTRAL_REACH.brightness &&
      Math.hypot(acrossOf(r, g, b) - across, upOf(g, b) - up) <= tolerance * NEUTRAL_REACH.chroma
        ? -1
        : 1;
  }
  const widest = Math.tan(tolerance * HUE_TURN);
  const palest = ((1 - tolerance * FADING) * chroma) / value;
  return (r, g, b) => {
    const [x, y, bright] = [acrossOf(r, g, b), upOf(g, b), Math.max(r, g, b)];
    const [along, aside] = [(x * across + y * up) / chroma, (x * up - y * across) / chroma];
    return bright >= DEEPEST_SHADOW * value && along >= palest * bright && Math.abs(aside) <= widest * along
      ? -1
      : 1;
  };
}
